import { getMimeType } from "hono/utils/mime";
import { revisionOf } from "../../core/pages/draft.ts";
import { pageInFile } from "../../core/pages/find.ts";
import { findImage } from "../../core/pages/images.ts";
import { newPageText } from "../../core/pages/new-page.ts";
import { skillPageFile, topLevelFiles } from "../../core/pages/page-files.ts";
import { type Page, pageFromText, pageId } from "../../core/pages/page.ts";
import { findProblems } from "../../core/pages/problems.ts";
import { decodeToken } from "../../core/pages/token.ts";
import { findSkill, skillPageFolders } from "../../runtime/layers/skills.ts";
import type { WebContext } from "../context.ts";
import { mayEdit } from "../layout/built-in-views.ts";
import { currentProjects, FRESH } from "../snapshot.ts";
import { readContent } from "../request/body.ts";
import { forward } from "../request/forward.ts";
import {
  mergeParameters,
  type Parameters,
  parametersOf,
  parametersWith,
} from "../request/parameters.ts";
import { hasAccess, refusal, type Route } from "../route.ts";
import {
  editorState,
  encodingNotice,
  pageNamed,
  readOnlySourceNotice,
  requireEditor,
  showEditor,
  showSource,
  sourceOf,
} from "./editor.ts";
import { manageRoutes } from "./manage.ts";
import { savePosted } from "./save.ts";
import { partContext, showPage } from "./show.ts";
import { modeOf, requireTransient } from "./transient.ts";

function idOf(c: WebContext): string {
  return pageId(c.req.param("id")!);
}

function noPage(id: string) {
  return refusal(404, `There is no page "${id}".`);
}

async function openEditor(c: WebContext, id: string): Promise<Response> {
  requireEditor(c);
  // Read before the text, so that a save in between is a conflict and is not overwritten.
  const base = revisionOf(c.get("runtime"), id);
  const found = pageNamed(c, id);
  const state = editorState(c, id, encodingNotice(found) ?? readOnlySourceNotice(found));
  const problems = found.page
    ? await findProblems(c.get("runtime"), found.page, c.env.service.config())
    : [];
  return showEditor(c, sourceOf(found) ?? newPageText(`/app/${id}`), { ...state, base, problems });
}

async function showRequested(c: WebContext, page: Page): Promise<Response> {
  const content = c.req.method === "POST" ? await readContent(c) : undefined;
  return await showPage(c, page, parametersWith(c, content ?? {}), { content });
}

function followUrlBookmark(c: WebContext, url: string, params: Parameters) {
  const [path, query = ""] = url.split(/\?(.*)/s);
  const merged = new URLSearchParams({ ...mergeParameters(query), ...params });
  return forward(c, `${path}?${merged}`, { method: "GET", headers: c.req.raw.headers });
}

/** An SVG that is opened by itself could run a script. */
const IMAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

async function showImage(c: WebContext, path: string): Promise<Response> {
  const type = getMimeType(path.toLowerCase()) ?? "application/octet-stream";
  const headers = { "Content-Type": type, "Content-Security-Policy": IMAGE_POLICY };
  return c.body(await Deno.readFile(path), 200, headers);
}

async function showNamedPage(c: WebContext): Promise<Response> {
  const id = idOf(c);
  const image = findImage(c.get("runtime"), id);
  if (image) return await showImage(c, image);
  const found = pageNamed(c, id);
  if (found.page) return await showRequested(c, found.page);
  if (found.url) return await followUrlBookmark(c, found.url, await parametersOf(c));
  const isNew = !id.includes("/") && !findSkill(c.get("runtime"), [id]);
  if (isNew && mayEdit(c) && !c.get("htmx")) return await openEditor(c, id);
  throw noPage(id);
}

function showToken(c: WebContext, params: Parameters): Response | Promise<Response> {
  requireTransient(c);
  const mode = modeOf(params);
  const text = decodeToken(params.token);
  if (mode === "render" || (mode === "edit" && !mayEdit(c))) {
    return showPage(c, pageFromText(text), params, { transient: true });
  }
  requireEditor(c);
  return mode === "source" ? showSource(c, text) : showEditor(c, text, editorState(c, null));
}

async function showRoot(c: WebContext): Promise<Response> {
  const params = await parametersOf(c);
  if (params.token) return await showToken(c, params);
  if (c.req.method === "POST") return await savePosted(c, null);
  const index = pageNamed(c, "index");
  if (index.page || index.url) return c.redirect("/app/index");
  // A viewer has no editor to land in.
  if (!hasAccess(c, "helper")) return c.redirect("/system/overview");
  requireEditor(c);
  return showEditor(c, newPageText("new-page"), editorState(c, null));
}

function showPageSource(c: WebContext): Response {
  requireEditor(c);
  const source = sourceOf(pageNamed(c, idOf(c)));
  if (source === null) throw noPage(idOf(c));
  return showSource(c, source);
}

function listSkillPages(c: WebContext): Response {
  const name = c.req.param("skill")!;
  const skill = findSkill(c.get("runtime"), [name]);
  if (!skill?.enabled) throw refusal(404, `There is no enabled skill "${name}".`);
  return c.json({ skill: name, bookmarks: topLevelFiles(skillPageFolders(skill)) });
}

async function showSkillPage(c: WebContext): Promise<Response> {
  const id = pageId(`${c.req.param("skill")}/${c.req.param("id")}`);
  const file = skillPageFile(c.get("runtime"), id);
  const page = file && pageInFile(file, id);
  if (!page) throw noPage(id);
  return await showRequested(c, page);
}

async function showPart(c: WebContext): Promise<Response> {
  const { renderPart } = await import("./parts/render.ts");
  // Unlike the page, this can wait for a new look at the projects.
  const projects = () => currentProjects(c, FRESH);
  return c.html(await renderPart({ ...partContext(c), projects }, c.req.query()));
}

export const pageRoutes: Route[] = [
  ...manageRoutes,
  { methods: ["GET"], path: "/system/parts/page", access: "viewer", handle: showPart },
  { methods: ["GET", "POST"], path: "/", access: "viewer", handle: showRoot },
  { methods: ["GET"], path: "/apps", access: "viewer", handle: (c) => c.redirect("/app/index") },
  {
    methods: ["GET"],
    path: "/app/:id{.+}/edit",
    access: "helper",
    handle: (c) => openEditor(c, idOf(c)),
  },
  {
    methods: ["POST"],
    path: "/app/:id{.+}/edit",
    access: "helper",
    handle: (c) => savePosted(c, idOf(c)),
  },
  { methods: ["GET"], path: "/app/:id{.+}/source", access: "helper", handle: showPageSource },
  { methods: ["GET", "POST"], path: "/app/:id{.+}", access: "viewer", handle: showNamedPage },
  { methods: ["GET"], path: "/skill/:skill/bookmarks", access: "viewer", handle: listSkillPages },
  {
    methods: ["GET", "POST"],
    path: "/skill/:skill/bookmarks/:id{.+}",
    access: "viewer",
    handle: showSkillPage,
  },
];
