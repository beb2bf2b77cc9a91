import type { ContentfulStatusCode } from "hono/utils/http-status";
import { formatBookmark } from "../../core/pages/bookmark.ts";
import { revisionOf } from "../../core/pages/draft.ts";
import { findPage, type Found } from "../../core/pages/find.ts";
import { pageHistory } from "../../core/pages/history.ts";
import { pageUrl } from "../../core/pages/page.ts";
import type { WebContext } from "../context.ts";
import { mayEdit } from "../layout/built-in-views.ts";
import { renderLayout } from "../layout/layout.ts";
import { renderView } from "../layout/views.ts";
import { refusal } from "../route.ts";
import type { EditorState, Notice } from "./editor-state.ts";

export function requireEditor(c: WebContext): void {
  if (mayEdit(c)) return;
  const isOff = c.env.settings.noEditor;
  const why = isOff ? "To turn it on: dashboard restart --editor" : "Your account can only look.";
  throw refusal(403, `The editor is not available. ${why}`);
}

export function pageNamed(c: WebContext, id: string): Found {
  return findPage(c.get("runtime"), c.env.service.config, id);
}

export function sourceOf({ file, page }: Found): string | null {
  return file?.text ?? (page && formatBookmark(page.bookmark));
}

/** For a skill's page or a provider, which the editor cannot change in place. */
export function readOnlySourceNotice({ file, page }: Found): Notice | undefined {
  if (file ? !file.skill : !page) return undefined;
  const owner = file?.skill ? `the skill ${file.skill.names.join(".")}` : "your config";
  const text =
    `This page comes from ${owner}. Changing it makes a copy of your own, which replaces it.`;
  return { state: "info", text };
}

export function encodingNotice({ page }: Found): Notice | undefined {
  return page?.encodingProblem ? { state: "warn", text: page.encodingProblem } : undefined;
}

export function historyUrl(id: string): string {
  return `/system/pages/history?${new URLSearchParams({ id })}`;
}

export function editorState(c: WebContext, id: string | null, notice?: Notice): EditorState {
  return {
    id,
    action: id === null ? "/" : `${pageUrl(id)}/edit`,
    base: id === null ? "" : revisionOf(c.get("runtime"), id),
    historyUrl: id !== null && pageHistory(c.get("runtime"), id) ? historyUrl(id) : null,
    notice: notice ?? null,
    problems: [],
  };
}

/** Runs none of the page's code. */
export function showEditor(
  c: WebContext,
  text: string,
  state: EditorState,
  status: ContentfulStatusCode = 200,
): Response {
  const body = renderView("pages/editor", { ...state, text });
  const title = state.id === null ? "New page" : `Edit ${state.id}`;
  const assets = { styles: ["editor"], scripts: ["editor"] };
  return c.html(renderLayout(c, { title, body, frame: "full", ...assets }), status);
}

export function showSource(c: WebContext, text: string): Response {
  return c.body(text, 200, { "Content-Type": "text/plain; charset=utf-8" });
}
