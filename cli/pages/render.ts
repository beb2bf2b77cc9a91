import type { Page } from "../../core/pages/page.ts";
import { renderPage } from "../../core/pages/render.ts";
import { NO_REQUEST } from "../../core/pages/variables.ts";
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
