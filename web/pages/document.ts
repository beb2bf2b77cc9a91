// A rendered page as HTML. The command line uses this too, so it knows nothing of requests.
import type { Page } from "../../core/pages/mod.ts";
import type { RenderedPage } from "../../core/pages/render.ts";
import { readBrowserAsset } from "../assets/built.ts";
import { renderView } from "../layout/views.ts";

export interface PageChrome {
  topBar: string;
  nav: { id: string; html: string }[];
}

function afterBody({ bindings, forms, output, errors }: RenderedPage): string {
  const shownErrors = errors.length > 0 ? renderView("pages/errors", { errors }) : "";
  return [bindings, forms, output, shownErrors].filter(Boolean).join("\n");
}

/** The page with no document around it, for htmx and for nav. */
export function pageFragment(rendered: RenderedPage): string {
  return rendered.body + afterBody(rendered);
}

export function pageDocument(
  { bookmark: { title, note } }: Page,
  rendered: RenderedPage,
  chrome: PageChrome = { topBar: "", nav: [] },
): string {
  // Inlined, so that a document from `page render` works on its own.
  const style = readBrowserAsset("page.css");
  const helpers = readBrowserAsset("page-helpers.js");
  const content = { title, note, body: rendered.body, afterBody: afterBody(rendered) };
  return renderView("pages/page", { style, helpers, ...chrome, ...content });
}
