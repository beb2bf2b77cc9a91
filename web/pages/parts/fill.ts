// Fills the empty elements that a template's `dashboard.…` calls have left in a page.
import { PART_TAG } from "../../../core/pages/parts.ts";
import type { RenderedPage } from "../../../core/pages/render.ts";
import type { ProjectPort } from "../../../core/snapshot/ports.ts";
import type { ProjectState } from "../../../core/snapshot/git.ts";
import type { Config } from "../../../runtime/config/schema.ts";
import type { Runtime } from "../../../runtime/types.ts";

export interface PartContext {
  runtime: Runtime;
  config: Config;
  /** A viewer sees no projects, and no link that holds a password. */
  isViewer: boolean;
  projects(): Promise<{ projects: ProjectState[]; ports: ProjectPort[] }>;
}

export type PartQuery = Partial<Record<"kind" | "name" | "path" | "group", string>>;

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
