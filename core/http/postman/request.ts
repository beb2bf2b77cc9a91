// A stored request as a draft, and back.
import type { JsonObject } from "../../../runtime/json.ts";
import { isMap } from "../../query/exact-json.ts";
import type { Body, Draft } from "../model.ts";
import { mapOf, readAuth, readHeaders, readRows, textOf, writeAuth, writeRows } from "./fields.ts";
import { readUrl, writeUrl } from "./url.ts";

export const MODES = ["raw", "urlencoded", "formdata", "graphql", "file"] as const;

/** A draft's switches, and Postman's names for them. */
const SETTINGS = [
  ["followRedirects", "followRedirects"],
  ["alwaysSendsBody", "disableBodyPruning"],
  ["skipsCookies", "disableCookies"],
] as const;

/** A request may be a bare address. */
export function requestOf({ request }: JsonObject): JsonObject {
  return typeof request === "string" ? { url: request } : mapOf(request);
}

export function methodOf(item: JsonObject): string {
  return textOf(requestOf(item).method).toUpperCase() || "GET";
}

/** A script may assign a bare text. */
function readBody(stored: unknown): Body {
  const body: JsonObject = typeof stored === "string"
    ? { mode: "raw", raw: stored }
    : mapOf(stored);
  const { query, variables } = mapOf(body.graphql);
  return {
    mode: MODES.find((mode) => mode === body.mode && !body.disabled) ?? "none",
    raw: textOf(body.raw),
    language: textOf(mapOf(mapOf(body.options).raw).language) || "text",
    urlencoded: readRows(body.urlencoded),
    formdata: readRows(body.formdata),
    query: textOf(query),
    variables: textOf(variables),
    file: textOf(mapOf(body.file).src),
  };
}

function writeBody(body: Body): JsonObject {
  const { mode, raw, language, query, variables } = body;
  if (mode === "raw") return { mode, raw, options: { raw: { language } } };
  if (mode === "urlencoded" || mode === "formdata") return { mode, [mode]: writeRows(body[mode]) };
  if (mode === "graphql") return { mode, graphql: { query, variables } };
  return { mode, file: { src: body.file } };
}

/** `groups` are the collection and the folders around the item, outermost first. */
export function readDraft(item: JsonObject, groups: JsonObject[] = []): Draft {
  const request = requestOf(item);
  const setting = (name: string) =>
    [...groups, item]
      .map((owner) => mapOf(owner.protocolProfileBehavior)[name])
      .findLast((value) => typeof value === "boolean");
  return {
    name: textOf(item.name),
    description: textOf(mapOf(request.description).content ?? request.description),
    method: methodOf(item),
    ...readUrl(request.url),
    headers: readHeaders(request.header),
    body: readBody(request.body),
    auth: readAuth(request.auth),
    followRedirects: setting("followRedirects") ?? true,
    ...(setting("disableBodyPruning") && { alwaysSendsBody: true }),
    ...(setting("disableCookies") && { skipsCookies: true }),
  };
}

function essence(part: unknown): string {
  return JSON.stringify(part, (key, value) => key === "rest" ? undefined : value);
}

/** Rewrites only the parts that were edited, so that whatever else the item holds stays. */
export function writeDraft(item: JsonObject, groups: JsonObject[], draft: Draft): void {
  const before = readDraft(item, groups);
  const isEdited = (...parts: (keyof Draft)[]) =>
    parts.some((part) => essence(draft[part]) !== essence(before[part]));
  const request = requestOf(item);
  Object.assign(item, { name: draft.name, request });
  request.method = draft.method;
  if (isEdited("headers")) request.header = writeRows(draft.headers);
  if (isEdited("url", "params", "pathVariables")) request.url = writeUrl(draft);
  if (isEdited("description")) {
    const { description } = request;
    const content = draft.description;
    request.description = isMap(description) ? { ...description, content } : content;
  }
  if (isEdited("body")) {
    if (draft.body.mode === "none") delete request.body;
    else request.body = writeBody(draft.body);
  }
  for (const [part, setting] of SETTINGS) {
    const isOn = draft[part] ?? false;
    if (isOn === (before[part] ?? false)) continue;
    item.protocolProfileBehavior = { ...mapOf(item.protocolProfileBehavior), [setting]: isOn };
  }
  writeAuth(request, draft.auth);
}
