import { NO_REQUEST, type Page } from "../../core/pages/mod.ts";
import { renderPage } from "../../core/pages/render.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import type { Runtime } from "../../runtime/types.ts";
import { prepareBrowserAssets } from "../../web/assets/built.ts";
import { pageDocument } from "../../web/pages/document.ts";

/** A page's document. */
export async function renderOnce(runtime: Runtime, page: Page): Promise<string> {
  const context = { runtime, config: loadConfig(runtime), request: NO_REQUEST };
  await prepareBrowserAssets();
  return pageDocument(page, await renderPage(page, context));
}
