// The pages, skills and links as the overview and the search list them.
import { type Link, listLinks } from "../../core/links/mod.ts";
import { listPages, type PageEntry } from "../../core/pages/store.ts";
import { maskCredentials } from "../../core/redact/secrets.ts";
import { listSkills } from "../../runtime/layers/skills.ts";
import { compareText } from "../../runtime/text/words.ts";
import type { WebContext } from "../context.ts";
import { OVERVIEW } from "../layout/built-in-views.ts";
import { hasAccess } from "../route.ts";

/** Fragments of the nav are pages by their format only. */
const NAV_FRAGMENT = /(^|\/)nav\/[^/]*\.tt$/;

export function shownPages(c: WebContext): PageEntry[] {
  return titledPages(listPages(c.get("runtime"), c.env.service.config()));
}

/** By title, each with one, and without the fragments of the nav. */
export function titledPages(pages: PageEntry[]): PageEntry[] {
  return pages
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

/** A viewer is not given a link that holds a password or a token. */
export function shownLinks(c: WebContext): Link[] {
  const mayReadSecrets = hasAccess(c, "helper");
  return listLinks(c.env.service.config())
    .filter(({ url }) => mayReadSecrets || maskCredentials(url) === url);
}
