// What the overview lists besides collectors: pages, skills, path aliases and layers.
import { listPages, type PageEntry } from "../../core/pages/store.ts";
import { listSkills } from "../../runtime/layers/skills.ts";
import { expandHome, isInside } from "../../runtime/path.ts";
import { compareText } from "../../runtime/text/compare.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebContext } from "../context.ts";
import { OVERVIEW } from "../layout/built-in-views.ts";

/** Fragments of the nav are pages by their format only. */
const NAV_FRAGMENT = /(^|\/)nav\/[^/]*\.tt$/;

export function shownPages(c: WebContext): PageEntry[] {
  return listPages(c.get("runtime"), c.env.service.config())
    .filter(({ id }) => !NAV_FRAGMENT.test(id))
    .map((page) => page.title && page.title !== "Untitled" ? page : { ...page, title: page.id })
    .sort((a, b) => compareText(a.title.toLowerCase(), b.title.toLowerCase()));
}

export function shownSkills(c: WebContext, pages: PageEntry[]) {
  return listSkills(c.get("runtime")).map(({ names: [name], enabled }) => {
    const own = pages.filter(({ skill }) => skill === name);
    return { name, enabled, pageCount: own.length, href: own[0]?.url ?? `${OVERVIEW}#skills` };
  });
}

/** A page's icon if that is a symbol, as it may also be a word or an address; else its initial. */
function markOf({ icon, title }: PageEntry): string {
  return /^[^ -~]{1,8}$/u.test(icon) ? icon : [...title][0].toUpperCase();
}

function fromHome({ home }: Runtime, path: string): string {
  return isInside(home, path) ? `~${path.slice(home.length)}` : path;
}

export function surroundings(c: WebContext) {
  const { runtime } = c.var;
  const pages = shownPages(c);
  const aliases = Object.entries(c.env.service.config().path_aliases ?? {});
  const checkouts = new Set(runtime.leftOut.map(({ checkout }) => fromHome(runtime, checkout)));
  return {
    pages: pages.map((page) => ({ ...page, mark: markOf(page) })),
    skills: shownSkills(c, pages),
    aliases: aliases.map(([name, path]) => {
      return { name, path: fromHome(runtime, expandHome(path, runtime.home)) };
    }),
    layers: runtime.layers.map(({ root }) => fromHome(runtime, root)),
    untrusted: [...checkouts],
  };
}
