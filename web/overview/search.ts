// What Ctrl-K and /system/search find.
import fuzzysort from "fuzzysort";
import { listCollectors } from "../../core/collectors/definitions.ts";
import type { PageEntry } from "../../core/pages/mod.ts";
import type { WebContext } from "../context.ts";
import { builtInViews, collectorUrl } from "../layout/built-in-views.ts";
import { shownPages, shownSkills } from "./listings.ts";

interface Destination {
  kind: "View" | "Page" | "Collector" | "Skill";
  title: string;
  /** A second name by which it is found. */
  detail: string;
  href: string;
}

const MAX_RESULTS = 50;

/** Below this, the letters are so scattered that the match is chance. */
const MIN_SCORE = 0.3;

function pageDestination({ title, id, url }: PageEntry): Destination {
  return { kind: "Page", title, detail: id, href: url };
}

function everything(c: WebContext): Destination[] {
  const views = builtInViews(c).map(({ title, href }): Destination => {
    return { kind: "View", title, detail: "", href };
  });
  const collectors = listCollectors(c.get("runtime"), c.env.service.config())
    .map(({ name, indicator }): Destination => {
      const detail = String(indicator?.label ?? "");
      return { kind: "Collector", title: name, detail, href: collectorUrl(name) };
    });
  const pages = shownPages(c);
  const skills = shownSkills(c, pages).map(({ name, href }): Destination => {
    return { kind: "Skill", title: name, detail: "", href };
  });
  // The workspaces are saved pages as well as views.
  const otherPages = pages.filter(({ url }) => !views.some(({ href }) => href === url));
  return [...views, ...otherPages.map(pageDestination), ...collectors, ...skills];
}

/** The best matches for the request's `q`, among pages alone with `in=pages`. */
export function search(c: WebContext): Destination[] {
  const isForPages = c.req.query("in") === "pages";
  const destinations = isForPages ? shownPages(c).map(pageDestination) : everything(c);
  const query = c.req.query("q")?.trim();
  if (!query) return destinations;
  const options = { keys: ["title", "detail"], limit: MAX_RESULTS, threshold: MIN_SCORE };
  return fuzzysort.go(query, destinations, options).map(({ obj }) => obj);
}
