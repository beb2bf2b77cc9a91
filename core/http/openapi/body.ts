// The body of an operation, as Postman stores one.
import type { JsonObject } from "../../../runtime/json.ts";
import { formatExactJson, isMap } from "../../query/exact-json.ts";
import { mapOf, textOf } from "../postman/fields.ts";
import type { Description } from "./description.ts";

const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

export function fieldText(value: unknown): string {
  if (Array.isArray(value)) return value.map(fieldText).join(",");
  return isMap(value) ? formatExactJson(value, { indent: 0 }) : textOf(value);
}

/** Swagger 2 has parameters where OpenAPI 3 has `content`. */
export function swaggerContent(parameters: JsonObject[], consumes: unknown): JsonObject {
  const types = [consumes ?? "application/json"].flat().map(textOf);
  const body = parameters.find((parameter) => parameter.in === "body");
  if (body) return Object.fromEntries(types.map((type) => [type, { schema: body.schema }]));
  const fields = parameters.filter((parameter) => parameter.in === "formData");
  if (fields.length === 0) return {};
  const isMultipart = types.includes(MULTIPART) || fields.some(({ type }) => type === "file");
  const properties = Object.fromEntries(fields.map((field) => [textOf(field.name), field]));
  return { [isMultipart ? MULTIPART : FORM]: { schema: { properties } } };
}

function isFile(description: Description, written: unknown): boolean {
  const schema = description.resolve(written);
  const { type, format } = schema.items ? description.resolve(schema.items) : schema;
  return type === "file" || format === "binary";
}

/** JSON is chosen where there are several types. */
export function bodyFor(description: Description, content: JsonObject) {
  const types = Object.keys(content);
  const type = types.find((name) => /json/.test(name)) ?? types[0];
  if (!type) return null;
  const media = mapOf(content[type]);
  const sample = description.sample(media);
  if (type.startsWith(FORM) || type.startsWith(MULTIPART)) {
    const properties = mapOf(description.resolve(media.schema).properties);
    const fields = Object.entries(mapOf(sample)).map(([key, value]) => {
      if (isFile(description, properties[key])) return { key, type: "file", src: [] };
      return { key, type: "text", value: fieldText(value) };
    });
    const mode = type.startsWith(FORM) ? "urlencoded" : "formdata";
    return { type: null, body: { mode, [mode]: fields } };
  }
  if (isFile(description, media.schema) || /^(image|audio|video)\/|octet-stream/.test(type)) {
    return { type, body: { mode: "file", file: { src: "" } } };
  }
  if (/json|\*\/\*/.test(type)) {
    const isWritten = typeof sample === "string" && /^\s*[[{]/.test(sample);
    const raw = isWritten ? sample : formatExactJson(sample ?? {});
    const body = { mode: "raw", raw, options: { raw: { language: "json" } } };
    return { type: type.includes("*") ? null : type, body };
  }
  const options = { raw: { language: /xml/.test(type) ? "xml" : "text" } };
  return { type, body: { mode: "raw", raw: typeof sample === "string" ? sample : "", options } };
}
