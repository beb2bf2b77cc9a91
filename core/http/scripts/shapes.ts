// Our requests and responses in the shapes that Postman's sandbox takes.
import type { JsonObject } from "../../../runtime/json.ts";
import type { Draft, Header } from "../model.ts";
import { requestOf, writeDraft } from "../postman/request.ts";
import type { HttpResult } from "../send.ts";
import { fillTokens, type Values } from "../tokens.ts";

const asFields = (headers: Header[]) => headers.map(([key, value]) => ({ key, value }));

export function requestForScript(draft: Draft): JsonObject {
  const item = {};
  writeDraft(item, [], draft);
  return requestOf(item);
}

/** A test script sees the request as it was sent. */
export function sentRequestForScript(draft: Draft, values: Values, { exchange }: HttpResult) {
  const { method, url, headers, body } = exchange.request;
  const filled = (rows: Draft["params"]) =>
    rows.map((row) => ({ ...row, value: fillTokens(row.value, values) }));
  const { urlencoded, formdata } = draft.body;
  const sentBody = { raw: body, urlencoded: filled(urlencoded), formdata: filled(formdata) };
  const written = requestForScript({ ...draft, body: { ...draft.body, ...sentBody } });
  return { ...written, method, url, header: asFields(headers) };
}

export function responseForScript({ exchange, body }: HttpResult): JsonObject {
  return {
    code: exchange.status,
    status: exchange.statusText,
    header: asFields(exchange.headers),
    stream: { type: "Base64", data: body.toBase64() },
    responseTime: exchange.elapsedMs,
  };
}
