import type { Page } from "../../core/pages/page.ts";
import { renderPage } from "../../core/pages/render.ts";
import { NO_REQUEST } from "../../core/pages/variables.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import type { Runtime } from "../../runtime/types.ts";
import { prepareBrowserAssets } from "../../web/assets/built.ts";
import { pageDocument } from "../../web/pages/document.ts";
import { withParts } from "../../web/pages/parts/fill.ts";

async function readProjects(runtime: Runtime) {
  const { takeSnapshot } = await import("../../core/snapshot/snapshot.ts");
  return await takeSnapshot(["projects", "ports"], { runtime });
}

/** A page's document. */
export async function renderOnce(runtime: Runtime, page: Page): Promise<string> {
  const context = { runtime, config: loadConfig(runtime), request: NO_REQUEST };
  await prepareBrowserAssets();
  const rendered = await renderPage(page, context);
  const forParts = { ...context, isViewer: false, projects: () => readProjects(runtime) };
  return pageDocument(page, await withParts(rendered, forParts));
}
