import {
  AUTH_TYPES,
  createCollection,
  curlCommand,
  deleteCollection,
  editCollection,
  exportCollection,
  type FileSource,
  importCollection,
  listCollections,
  loadCollection,
  mediaTypeOf,
  openRequest,
  prepare,
  send,
  type Stored,
} from "../../core/http/mod.ts";
import { Cache } from "../../runtime/cache.ts";
import { UserError } from "../../runtime/errors.ts";
import type { WebContext } from "../context.ts";
import { renderView } from "../layout/views.ts";
import { cancellable } from "../request/cancellation.ts";
import { bodyOf } from "../request/json-body.ts";
import { CURL, EDIT, IMPORT, NEW_COLLECTION, SEND } from "./requests.ts";

export { answerCancel } from "../request/cancellation.ts";

/** A browser's PDF viewer needs an address, so recent PDF responses are kept for a while. */
class RecentPdfs extends Cache<Uint8Array> {
  constructor() {
    super({ maxEntries: 4, maxAgeMs: 30 * 60_000 });
  }
}

function nameOf(c: WebContext): string {
  return c.req.query("collection") ?? "";
}

function storedOf(c: WebContext): Stored {
  return loadCollection(c.get("runtime"), nameOf(c));
}

export function showView(c: WebContext): Response {
  return c.html(renderView("http/workspace", { authTypes: AUTH_TYPES }));
}

export function getCollections(c: WebContext): Response {
  return c.json(listCollections(c.get("runtime")));
}

export async function postCollection(c: WebContext): Promise<Response> {
  const { name } = await bodyOf(c, NEW_COLLECTION);
  return c.json(createCollection(c.get("runtime"), name));
}

export function getOutline(c: WebContext): Response {
  return c.json(storedOf(c).outline);
}

export function removeCollection(c: WebContext): Response {
  deleteCollection(c.get("runtime"), nameOf(c));
  return c.json({ deleted: true });
}

export async function postEdit(c: WebContext): Promise<Response> {
  return c.json(editCollection(c.get("runtime"), nameOf(c), await bodyOf(c, EDIT)));
}

export async function postImport(c: WebContext): Promise<Response> {
  const { fileName, base64 } = await bodyOf(c, IMPORT);
  return c.json(importCollection(c.get("runtime"), Uint8Array.fromBase64(base64), fileName));
}

export function getExport(c: WebContext): Response {
  return c.body(exportCollection(storedOf(c)), 200, { "Content-Type": "application/json" });
}

export function getRequest(c: WebContext): Response {
  return c.json(openRequest(storedOf(c), c.req.query("request") ?? ""));
}

/** The service never reads a path that a collection names: only what the browser handed over. */
function uploaded(files: { path: string; type: string; base64: string }[]): FileSource {
  return (path) => {
    const file = files.find((other) => other.path === path);
    if (file) return { bytes: Uint8Array.fromBase64(file.base64), type: file.type };
    const which = path ? `The file "${path}"` : "A file";
    throw new UserError(`${which} has not been chosen.`, "Choose it under Body.");
  };
}

export async function postSend(c: WebContext): Promise<Response> {
  const { id, draft, values, files, ...limits } = await bodyOf(c, SEND);
  const request = prepare(draft, new Map(values));
  const { exchange, body } = await cancellable(c, id, (signal) => {
    return send(request, { ...limits, files: uploaded(files), signal });
  });
  const isPdf = mediaTypeOf(exchange.headers, body) === "application/pdf" && body.length > 0;
  const pdfId = crypto.randomUUID();
  if (isPdf) c.env.state.get(RecentPdfs).set(pdfId, body);
  const pdfUrl = isPdf ? `/system/http/pdf/${pdfId}` : null;
  return c.json({ exchange, base64: body.toBase64(), pdfUrl });
}

export async function postCurl(c: WebContext): Promise<Response> {
  const { draft, values } = await bodyOf(c, CURL);
  return c.json({ command: curlCommand(prepare(draft, new Map(values))) });
}

/** The type is ours and is never sniffed, so whatever the bytes are, they cannot run as a page. */
export function getPdf(c: WebContext): Response {
  const bytes = c.env.state.get(RecentPdfs).get(c.req.param("id") ?? "");
  const framable = {
    "X-Frame-Options": "SAMEORIGIN",
    "Content-Security-Policy": "script-src 'none'; frame-ancestors 'self'",
  };
  if (!bytes) return c.text("This preview has expired. Send the request again.\n", 404, framable);
  return new Response(bytes as BodyInit, {
    headers: { ...framable, "Content-Type": "application/pdf" },
  });
}
