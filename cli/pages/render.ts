import type { Page } from "../../core/pages/page.ts";
import { renderPage } from "../../core/pages/render.ts";
import { NO_REQUEST } from "../../core/pages/variables.ts";
import { closePool } from "../../core/script-host/pool.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import type { Runtime } from "../../runtime/types.ts";
import { pageDocument } from "../../web/pages/document.ts";

/** A page's document, leaving no script host behind. */
export async function renderOnce(runtime: Runtime, page: Page): Promise<string> {
  const context = { runtime, config: loadConfig(runtime), request: NO_REQUEST };
  try {
    return pageDocument(page, await renderPage(page, context));
  } finally {
    await closePool();
  }
}
