// A request's `url`: a text, an object with `raw`, with parts or with both, or nothing.
import type { JsonObject } from "../../../runtime/json.ts";
import { isMap } from "../../query/exact-json.ts";
import { joinAddress, pathVariablesFor, splitAddress } from "../address.ts";
import type { Draft, Row } from "../model.ts";
import { fieldsOf, mapOf, readRows, textOf, writeRows } from "./fields.ts";

type Address = Pick<Draft, "url" | "params" | "pathVariables">;

function joined(parts: unknown, separator: string): string {
  return [parts].flat().map((part) => textOf(mapOf(part).value ?? part)).join(separator);
}

/** Each segment of a list counts, even an empty one. */
function pathFromParts(path: unknown): string {
  if (Array.isArray(path)) return path.length > 0 ? `/${joined(path, "/")}` : "";
  return path ? textOf(path).replace(/^\/?/, "/") : "";
}

function baseFromParts({ protocol, auth, host, port, path }: JsonObject): string {
  const { user, password } = mapOf(auth);
  const userInfo = user ? `${textOf(user)}:${textOf(password)}@` : "";
  const scheme = protocol ? `${textOf(protocol).replace(/:\/*$/, "")}://` : "";
  const authority = userInfo + joined(host, ".") + (port ? `:${textOf(port)}` : "");
  return scheme + authority + pathFromParts(path);
}

/** A script may assign the query as one text, or as an object. */
function readQuery(query: unknown): Row[] {
  if (typeof query === "string") return splitAddress(`?${query}`).params;
  return readRows(isMap(query) ? fieldsOf(query) : query);
}

export function readUrl(stored: unknown): Address {
  const url = typeof stored === "string" ? { raw: stored } : mapOf(stored);
  const hash = url.hash ? `#${textOf(url.hash)}` : "";
  const raw = textOf(url.raw).trim() || baseFromParts(url) + hash;
  const parts = splitAddress(raw);
  // Only the list knows which parameters are disabled.
  const listed = readQuery(url.query);
  const address = listed.length > 0 ? joinAddress({ ...parts, params: listed }) : raw;
  return {
    url: address,
    params: listed.length > 0 ? listed : parts.params,
    pathVariables: pathVariablesFor(address, readRows(url.variable)),
  };
}

const BASE = /^(?:([^/]+):\/\/)?([^/]*?)(?::(\d+|\{\{[^{}]+\}\}))?(?:\/(.*))?$/s;

/** Postman ignores `raw` and reads the parts, so both are written. */
export function writeUrl({ url, params, pathVariables }: Address): JsonObject {
  const { base, hash } = splitAddress(url);
  const [, protocol, host, port, path] = BASE.exec(base)!;
  const parts = {
    protocol,
    host: host && host.split(/\.(?![^{}]*\}\})/),
    port,
    path: path?.split("/"),
    query: params.length > 0 && writeRows(params),
    hash: hash.slice(1),
    variable: pathVariables.length > 0 && writeRows(pathVariables),
  };
  return { raw: url, ...Object.fromEntries(Object.entries(parts).filter(([, part]) => part)) };
}
