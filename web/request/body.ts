// Reads a request's body for a page or a handler, whatever its kind.
import * as v from "valibot";
import { countValues, MAX_JSON_DEPTH, tooDeepAt } from "../../runtime/config/nesting.ts";
import { messageOf, UserError } from "../../runtime/errors.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import type { WebContext } from "../context.ts";
import { refusal } from "../route.ts";

export interface Content {
  /** The bytes, unless they were labelled as a form. */
  body?: Uint8Array;
  files?: [field: string, file: File][];
  /** A URL-encoded body, which counts as part of the query. */
  form?: string;
  /** Only data: a key named `type` or `token` in here does not steer the call. */
  fields?: JsonObject;
}

const MAX_UPLOADS = 1000;
const MAX_FORM_FIELDS = 100_000;
const MAX_JSON_VALUES = 1_000_000;
const FORM_TYPE = "application/x-www-form-urlencoded";

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new UserError(`The request's body is not JSON: ${messageOf(error)}`);
  }
}

export function checkJsonLimits(text: string): void {
  if (tooDeepAt(text) !== null) {
    throw new UserError(`The request's JSON may be nested at most ${MAX_JSON_DEPTH} levels deep.`);
  }
  if (countValues(text) > MAX_JSON_VALUES) {
    throw new UserError(`The request's JSON may hold at most ${MAX_JSON_VALUES} values.`);
  }
}

function readJson(body: Uint8Array): Content {
  const text = decodeText(body);
  checkJsonLimits(text);
  const value = parseJson(text);
  return { body, fields: isObject(value) ? value : {} };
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
  if (files.length > MAX_UPLOADS) {
    throw new UserError(`A request may hold at most ${MAX_UPLOADS} files.`);
  }
  return { fields: Object.fromEntries(texts), files };
}

function mediaTypeOf(c: WebContext): string {
  return (c.req.header("Content-Type") ?? "").split(";")[0].trim().toLowerCase();
}

/** The body if it is URL-encoded, whatever it is labelled as. */
export async function readForm(c: WebContext): Promise<string | undefined> {
  const mediaType = mediaTypeOf(c);
  if (mediaType === "multipart/form-data") return undefined;
  const text = new TextDecoder().decode(await c.req.arrayBuffer());
  const form = mediaType === FORM_TYPE ? text : mislabelledForm(text) ?? undefined;
  if (form && form.split("&", MAX_FORM_FIELDS + 1).length > MAX_FORM_FIELDS) {
    throw new UserError(`A form may hold at most ${MAX_FORM_FIELDS} fields.`);
  }
  return form;
}

export async function readContent(c: WebContext): Promise<Content> {
  if (c.req.method === "GET" || c.req.method === "HEAD") return {};
  const body = new Uint8Array(await c.req.arrayBuffer());
  if (body.length === 0) return {};
  const [mediaType, form] = [mediaTypeOf(c), await readForm(c)];
  if (form !== undefined) return mediaType === FORM_TYPE ? { form } : { form, body };
  if (mediaType === "multipart/form-data") {
    return await readMultipart(body, c.req.header("Content-Type")!);
  }
  return /^application\/(.+\+)?json$/.test(mediaType) ? readJson(body) : { body };
}

/** Starts with a name and `=`, and is one line. JSON, XML and binary data never look like that. */
const FORM = /^[^\s\p{Cc}=&"{<[][^\s\p{Cc}=&]*=\P{Cc}*(?:\r?\n)?$/u;

/** The text of a URL-encoded body under another label, as htmx, jQuery and `fetch` can send it. */
function mislabelledForm(body: string): string | null {
  return FORM.test(body) ? body.trimEnd() : null;
}

/** The object that a request holds. The parser's complaint is dropped, as it quotes the body. */
async function jsonBody(c: WebContext): Promise<JsonObject> {
  checkJsonLimits(await c.req.text());
  const body: unknown = await c.req.json().catch(() => null);
  if (isObject(body)) return body;
  throw refusal(400, "The request must hold a JSON object.");
}

/** The refusal names the field but not its value. */
export async function bodyOf<Shape extends v.GenericSchema>(c: WebContext, shape: Shape) {
  const parsed = v.safeParse(shape, await jsonBody(c));
  if (parsed.success) return parsed.output;
  throw refusal(400, `"${v.getDotPath(parsed.issues[0])}" is missing or cannot be used.`);
}
