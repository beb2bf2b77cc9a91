// Reads a request for a handler, whatever the kind of its body.
import type { AjaxRequest } from "../../core/ajax/mod.ts";
import { messageOf, UserError } from "../../runtime/errors.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import type { WebContext } from "../context.ts";
import { mislabelledForm } from "../request/form-text.ts";
import { mergeParameters, type Parameters, queryOf } from "../request/parameters.ts";

interface Content extends Partial<Pick<AjaxRequest, "body" | "files">> {
  /** A URL-encoded body, which counts as part of the query. */
  form?: string;
  /** Only data: a key named `type` or `token` in here does not steer the call. */
  fields?: JsonObject;
}

function readJson(body: Uint8Array): Content {
  try {
    const value = JSON.parse(decodeText(body));
    return { body, fields: isObject(value) ? value : {} };
  } catch (error) {
    throw new UserError(`The request's body is not JSON: ${messageOf(error)}`);
  }
}

async function readMultipart(body: Uint8Array<ArrayBuffer>, contentType: string): Promise<Content> {
  const parts = new Response(body, { headers: { "Content-Type": contentType } });
  const form = await parts.formData().catch((error) => {
    throw new UserError(`The request's body is not a multipart form: ${messageOf(error)}`);
  });
  const entries = [...form];
  const texts = entries.map(([name, part]) => [name, typeof part === "string" ? part : part.name]);
  // A file input that was left empty is sent as a file with no name.
  const files = entries.filter((entry): entry is [string, File] => {
    return typeof entry[1] !== "string" && entry[1].name !== "";
  });
  return { fields: Object.fromEntries(texts), files };
}

async function readContent(c: WebContext, contentType: string): Promise<Content> {
  if (c.req.method === "GET" || c.req.method === "HEAD") return {};
  const body = new Uint8Array(await c.req.arrayBuffer());
  const mediaType = contentType.split(";")[0].trim().toLowerCase();
  if (body.length === 0) return {};
  if (mediaType === "multipart/form-data") return await readMultipart(body, contentType);
  const text = new TextDecoder().decode(body);
  if (mediaType === "application/x-www-form-urlencoded") return { form: text };
  const form = mislabelledForm(text);
  if (form !== null) return { form, body };
  return /^application\/(.+\+)?json$/.test(mediaType) ? readJson(body) : { body };
}

/** `asked` holds the parameters of the query and of a URL-encoded body alone. */
export async function readAjaxRequest(
  c: WebContext,
): Promise<{ asked: Parameters; request: AjaxRequest }> {
  const contentType = c.req.header("Content-Type") ?? "";
  const { form = "", fields, body = null, files = [] } = await readContent(c, contentType);
  const asked = mergeParameters(queryOf(c), form);
  // These go into the environment as they are, which can hold no NUL.
  const [type, singleton, page] = ["type", "singleton", "page"]
    .map((name) => asked[name]?.replaceAll("\0", ""));
  const params = { ...asked, ...fields };
  const controls = { type, singleton, page };
  const { req: { method }, var: { htmx } } = c;
  return { asked, request: { method, contentType, params, htmx, controls, body, files } };
}
