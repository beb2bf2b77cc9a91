// Fills the empty elements that a template's `dashboard.…` calls have left in a page.
import { PART_TAG } from "../../../core/pages/mod.ts";
import type { RenderedPage } from "../../../core/pages/render.ts";
import type { PartContext } from "./context.ts";

const EMPTY_PART = new RegExp(`(<${PART_TAG} query="([^"]*)">)(?=</${PART_TAG}>)`, "g");

export async function withParts(page: RenderedPage, context: PartContext): Promise<RenderedPage> {
  if (!page.body.includes(PART_TAG)) return page;
  const { renderPart } = await import("./render.ts");
  const contents = new Map<string, string>();
  for (const [, , query] of page.body.matchAll(EMPTY_PART)) {
    if (contents.has(query)) continue;
    const asked = new URLSearchParams(query.replaceAll("&amp;", "&"));
    contents.set(query, await renderPart(context, Object.fromEntries(asked)));
  }
  const body = page.body.replace(EMPTY_PART, (_, tag, query) => tag + contents.get(query));
  return { ...page, body };
}
