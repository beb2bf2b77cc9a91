// How the `page` and `action` commands get at pages.
import {
  convertJsonPages,
  findPage,
  listPages,
  noSuchPage,
  type Page,
  pageId,
} from "../../core/pages/mod.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import type { Runtime } from "../../runtime/types.ts";

export const pageArgument = {
  help: "The page's id",
  complete: (runtime: Runtime) => listPages(runtime).map(({ id }) => id),
} as const;

export function lookUp(runtime: Runtime, id: string) {
  convertJsonPages(runtime);
  return findPage(runtime, () => loadConfig(runtime), pageId(id));
}

export function requirePage(runtime: Runtime, id: string): Page {
  const { page } = lookUp(runtime, id);
  if (!page) throw noSuchPage(id);
  return page;
}
