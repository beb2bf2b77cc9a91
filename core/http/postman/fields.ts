// Postman's small shapes. Real files bend its schema, so every reader here takes anything.
import type { JsonObject } from "../../../runtime/json.ts";
import { formatExactJson, isMap } from "../../query/exact-json.ts";
import { usedAuth } from "../auth.ts";
import type { Auth, Row } from "../model.ts";

export function textOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  return typeof value === "string" ? value : formatExactJson(value, { indent: 0 });
}

export function mapOf(value: unknown): JsonObject {
  return isMap(value) ? value : {};
}

export function mapsIn(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.filter(isMap) : [];
}

export function fieldsOf(map: JsonObject): JsonObject[] {
  return Object.entries(map).map(([key, value]) => ({ key, value }));
}

function rowOf({ key, value, disabled, src: _src, ...rest }: JsonObject): Row {
  return { key: textOf(key ?? rest.id), value: textOf(value), enabled: !disabled, rest };
}

/** A file field with several files becomes a row for each. */
export function readRows(list: unknown): Row[] {
  return mapsIn(list).flatMap((field) => {
    const row = rowOf(field);
    const isBare = field.value === null || field.value === undefined;
    if (field.type !== "file") return [isBare ? { ...row, isBare } : row];
    const paths = [field.src].flat();
    return (paths.length > 0 ? paths : [""]).map((path) => {
      return { ...row, value: textOf(path), isFile: true };
    });
  });
}

export function writeRows(rows: Row[]): JsonObject[] {
  return rows.filter((row) => row.key || row.value).map((row) => {
    const { key, value, enabled, isFile, isBare, rest } = row;
    const field: JsonObject = isFile
      ? { key, ...rest, type: "file", src: value }
      : { key, value: isBare && !value ? null : value, ...rest };
    if (!isFile && field.type === "file") field.type = "text";
    return enabled ? field : { ...field, disabled: true };
  });
}

/** A header whose value is a list is sent once for each. */
function withSingleValues(field: JsonObject): JsonObject[] {
  return Array.isArray(field.value) ? field.value.map((value) => ({ ...field, value })) : [field];
}

/** Headers may also be one text, with a line for each. */
export function readHeaders(header: unknown): Row[] {
  if (typeof header !== "string") return readRows(mapsIn(header).flatMap(withSingleValues));
  return [...header.matchAll(/^(\/\/)?\s*([^:\n]+):(.*)$/gm)].map(([, comment, key, value]) => {
    return { key: key.trim(), value: value.trim(), enabled: !comment };
  });
}

/** Version 2.1 lists an auth's fields; version 2.0 has an object. */
export function authFields(auth: JsonObject): JsonObject[] {
  const fields = auth[textOf(auth.type)];
  return isMap(fields) ? fieldsOf(fields) : mapsIn(fields);
}

/** Postman keeps each audience or resource of OAuth 2 under an id. */
function authText({ key, value }: JsonObject): string {
  const isById = (key === "audience" || key === "resource") && isMap(value);
  return isById ? Object.values(value).map(textOf).join(" ").trim() : textOf(value);
}

export function readAuth(stored: unknown): Auth {
  const auth = mapOf(stored);
  const fields = authFields(auth).map((field) => [textOf(field.key), authText(field)]);
  return usedAuth({ type: textOf(auth.type) || "inherit", fields: Object.fromEntries(fields) });
}

/** Fields that we do not edit, such as OAuth's addresses, stay. */
export function writeAuth(owner: JsonObject, edited: Auth): void {
  const { type, fields } = usedAuth(edited);
  if (JSON.stringify({ type, fields }) === JSON.stringify(readAuth(owner.auth))) return;
  if (type === "inherit") return void delete owner.auth;
  const stored = authFields({ ...mapOf(owner.auth), type });
  const kept = stored.filter(({ key }) => !Object.hasOwn(fields, textOf(key)));
  // A field that is unchanged keeps its type: to Postman, the text "false" is true.
  const written = Object.entries(fields).map(([key, value]) => {
    const same = stored.find((field) => field.key === key && authText(field) === value);
    return same ?? { key, value, type: "string" };
  });
  owner.auth = type === "noauth" ? { type } : { type, [type]: [...written, ...kept] };
}
