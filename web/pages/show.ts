// Answers a request with a rendered page.
import {
  formatBookmark,
  isNavFragment,
  navFragments,
  type Page,
  pageUrl,
} from "../../core/pages/mod.ts";
import { type RenderContext, type RenderedPage, renderPage } from "../../core/pages/render.ts";
import { encodeToken } from "../../core/pages/token.ts";
import type { WebContext } from "../context.ts";
import { renderTopBar } from "../layout/layout.ts";
import type { Parameters } from "../request/parameters.ts";
import { hasAccess } from "../route.ts";
import { pageDocument, pageFragment } from "./document.ts";
import { pageOrStream } from "./early-answer.ts";

export interface ShowOptions {
  /** It came with the request, so it is edited through its token. */
  transient?: boolean;
  /** For the editor's preview, which has a top bar above it already. */
  withoutBar?: boolean;
}

const HEADERS = {
  "content-type": "text/html; charset=UTF-8",
  vary: "HX-Request, HX-Boosted, HX-History-Restore-Request",
};

export function mayEdit(c: WebContext): boolean {
  return !c.env.settings.noEditor && hasAccess(c, "helper");
}

function barLinks(c: WebContext, page: Page, { transient }: ShowOptions) {
  if (!mayEdit(c)) return [];
  const href = transient
    ? `/?token=${encodeURIComponent(encodeToken(formatBookmark(page.bookmark)))}`
    : `${pageUrl(page.id)}/edit`;
  return [{ label: "Edit", href }];
}

async function renderNav(page: Page, { stash }: RenderedPage, context: RenderContext) {
  const fragments = navFragments(context.runtime);
  if (fragments.length === 0 || isNavFragment(page)) return [];
  const items = await Promise.all(
    fragments.map(async (fragment) => {
      return { id: fragment.id, html: pageFragment(await renderPage(fragment, context, stash)) };
    }),
  );
  return items.filter(({ html }) => html.trim() !== "");
}

async function pageHtml(c: WebContext, page: Page, params: Parameters, options: ShowOptions) {
  const [runtime, htmx] = [c.get("runtime"), c.get("htmx")];
  const path = page.id ? `/app/${page.id}` : c.req.path;
  const request = { params, path, htmx, signal: c.env.ended };
  const context = { runtime, config: c.env.service.config(), request, hosts: c.env.service.hosts };
  const rendered = await renderPage(page, context);
  if (htmx && !htmx.boosted && !htmx.historyRestoreRequest) return pageFragment(rendered);
  const topBar = options.withoutBar ? "" : renderTopBar(c, { links: barLinks(c, page, options) });
  const nav = await renderNav(page, rendered, context);
  return pageDocument(page, rendered, { topBar, nav });
}

export async function showPage(
  c: WebContext,
  page: Page,
  params: Parameters,
  options: ShowOptions = {},
): Promise<Response> {
  const html = pageHtml(c, page, params, options);
  const body = await (c.req.method === "POST" ? pageOrStream(c, html) : html);
  return new Response(body, { headers: HEADERS });
}
