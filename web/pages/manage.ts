// Making, renaming, deleting and restoring pages in the browser.
import { saveDraft } from "../../core/pages/draft.ts";
import {
  deletedPages,
  deletePage,
  type PageHistory,
  pageHistory,
  renamePage,
  restorePage,
  versionText,
} from "../../core/pages/history.ts";
import { NEW_PAGE_STARTERS, newPageText, STARTER_NAMES } from "../../core/pages/new-page.ts";
import { pageId, pageUrl } from "../../core/pages/page.ts";
import { saveImage } from "../../core/pages/save.ts";
import { UserError } from "../../runtime/errors.ts";
import { findVersion, type Version } from "../../runtime/files/versions.ts";
import { timeInWords } from "../../runtime/text/durations.ts";
import { formatSize } from "../../runtime/text/words.ts";
import { localClock } from "../../runtime/time.ts";
import type { WebContext } from "../context.ts";
import { renderLayout } from "../layout/layout.ts";
import { renderView } from "../layout/views.ts";
import { readContent } from "../request/body.ts";
import { type Parameters, parametersOf } from "../request/parameters.ts";
import { refusal, type Route } from "../route.ts";
import { historyUrl, pageNamed, requireEditor } from "./editor.ts";

function showNewPageForm(c: WebContext, params: Parameters, problem = ""): Response {
  const { title = "", id = "", starter = "note" } = params;
  const form = { title, id, starter, problem, starters: Object.entries(NEW_PAGE_STARTERS) };
  const body = renderView("pages/new", form);
  const html = renderLayout(c, { title: "New page", body, styles: ["page-tools"] });
  return c.html(html, problem ? 400 : 200);
}

function idFromTitle(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu)?.join("-") ?? "untitled";
  // As many whole words as fit, or else the start of the first.
  return /^(.{1,60}(?=-|$)|.{60})/u.exec(words)![0];
}

function createPage(c: WebContext, params: Parameters): Response {
  try {
    const title = params.title?.trim() || "Untitled";
    const id = pageId(params.id?.trim() || idFromTitle(title));
    const text = newPageText(id, title, STARTER_NAMES.find((name) => name === params.starter));
    const { file, page } = pageNamed(c, id);
    if (file || page || saveDraft(c.get("runtime"), id, text, { base: "" }) === null) {
      throw new UserError(`There is a page "${id}" already.`, "Choose another address.");
    }
    return c.redirect(`${pageUrl(id)}/edit`, 303);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return showNewPageForm(c, params, error.message);
  }
}

/** What restoring the version would change. */
async function comparison(c: WebContext, { path, current, versions }: PageHistory, asked?: string) {
  if (versions.length === 0) return null;
  const version = findVersion(c.get("runtime"), path, asked ? Number(asked) : versions[0].number);
  const { diffTexts } = await import("../../core/pages/diff.ts");
  return { number: version.number, lines: diffTexts(current ?? "", versionText(version)) };
}

function versionRow(id: string, { number, keptAt, size }: Version) {
  return {
    id,
    number,
    href: `${historyUrl(id)}&version=${number}`,
    size: formatSize(size),
    when: timeInWords(keptAt, Date.now()),
    exact: localClock(new Date(keptAt)),
  };
}

function showDeleted(c: WebContext): Response {
  const pages = deletedPages(c.get("runtime")).map(({ id, version }) => versionRow(id, version));
  const body = renderView("pages/deleted", { pages });
  return c.html(renderLayout(c, { title: "Deleted pages", body, styles: ["page-tools"] }));
}

async function showHistory(c: WebContext, params: Parameters): Promise<Response> {
  const id = pageId(params.id ?? "");
  const history = pageHistory(c.get("runtime"), id);
  if (!history) throw refusal(404, `The page "${id}" has no history.`);
  const versions = history.versions.map((version) => versionRow(id, version));
  const chosen = await comparison(c, history, params.version);
  const isDeleted = history.current === null;
  const body = renderView("pages/history", { id, url: pageUrl(id), isDeleted, versions, chosen });
  return c.html(renderLayout(c, { title: `History of ${id}`, body, styles: ["page-tools"] }));
}

function rename(c: WebContext, params: Parameters): Response {
  const [id, newId] = [params.id ?? "", params.to ?? ""].map(pageId);
  if (id !== newId) renamePage(c.get("runtime"), [id, newId], (wanted) => pageNamed(c, wanted));
  return c.redirect(`${pageUrl(newId)}/edit`, 303);
}

function remove(c: WebContext, params: Parameters): Response {
  const id = pageId(params.id ?? "");
  deletePage(c.get("runtime"), id, pageNamed(c, id));
  return c.redirect(historyUrl(id), 303);
}

function restore(c: WebContext, params: Parameters): Response {
  const id = pageId(params.id ?? "");
  restorePage(c.get("runtime"), id, params.version ? Number(params.version) : undefined);
  return c.redirect(`${pageUrl(id)}/edit`, 303);
}

async function addImage(c: WebContext, params: Parameters): Promise<Response> {
  const [[, file] = []] = (await readContent(c)).files ?? [];
  if (!file) throw new UserError("The request holds no image.", "Post it as a multipart form.");
  const bytes = new Uint8Array(await file.arrayBuffer());
  return c.text(saveImage(c.get("runtime"), pageId(params.id ?? ""), file.name, bytes));
}

type Answer = (c: WebContext, params: Parameters) => Response | Promise<Response>;

function route(method: "GET" | "POST", name: string, answer: Answer): Route {
  async function handle(c: WebContext): Promise<Response> {
    requireEditor(c);
    return await answer(c, await parametersOf(c));
  }
  return { methods: [method], path: `/system/pages/${name}`, access: "helper", handle };
}

export const manageRoutes: Route[] = [
  route("GET", "new", showNewPageForm),
  route("POST", "new", createPage),
  route("GET", "history", showHistory),
  route("GET", "deleted", showDeleted),
  route("POST", "image", addImage),
  route("POST", "rename", rename),
  route("POST", "delete", remove),
  route("POST", "restore", restore),
];
