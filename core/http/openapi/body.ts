// The body of an operation, as Postman stores one.
import type { JsonObject } from "../../../runtime/json.ts";
import { formatExactJson, isMap } from "../../query/exact-json.ts";
import { mapOf, mapsIn, textOf } from "../postman/fields.ts";
import type { Description } from "./description.ts";
import { formPairs } from "./styles.ts";

const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";
const BINARY_TYPE = /^(image|audio|video)\/|octet-stream|\/(pdf|g?zip)$/;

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

/** OpenAPI 3.1 names a file's `contentMediaType`, where 3.0 has `format: binary`. */
function isFile(description: Description, written: unknown): boolean {
  const outer = description.resolve(written);
  const schema = outer.items ? description.resolve(outer.items) : outer;
  const { type, format, contentMediaType, contentEncoding } = schema;
  const isRaw = contentMediaType && !contentEncoding && !/json/.test(textOf(contentMediaType));
  return type === "file" || format === "binary" || Boolean(isRaw);
}

function formFields(description: Description, media: JsonObject, isMultipart: boolean) {
  const schema = description.resolve(media.schema);
  const parts = [schema, ...mapsIn(schema.allOf).map((part) => description.resolve(part))];
  const properties = Object.assign({}, ...parts.map((part) => mapOf(part.properties)));
  return Object.entries(mapOf(description.sample(media))).flatMap(([key, value]): JsonObject[] => {
    const property = description.resolve(properties[key]);
    const encoding = mapOf(mapOf(media.encoding)[key]);
    // A part that has no schema is raw bytes too.
    const isBytes = key in properties && Object.keys(property).length === 0 ||
      BINARY_TYPE.test(textOf(encoding.contentType));
    if (isFile(description, property) || isMultipart && isBytes) {
      return [{ key, type: "file", src: [] }];
    }
    const isJson = isMap(value) && (isMultipart || !(encoding.style || "explode" in encoding));
    const how = property.in === "formData" ? property : encoding;
    return formPairs(key, isJson ? textOf(value) : value, how)
      .map(([key, value]) => ({ key, type: "text", value }));
  });
}

/** JSON is chosen where there are several types. */
export function bodyFor(description: Description, content: JsonObject) {
  const types = Object.keys(content);
  const type = types.find((name) => /json/.test(name)) ?? types[0];
  if (!type) return null;
  const media = mapOf(content[type]);
  if (type.startsWith(FORM) || type.startsWith(MULTIPART)) {
    const fields = formFields(description, media, type.startsWith(MULTIPART));
    const mode = type.startsWith(FORM) ? "urlencoded" : "formdata";
    return { type: null, body: { mode, [mode]: fields } };
  }
  if (isFile(description, media.schema) || BINARY_TYPE.test(type)) {
    return { type, body: { mode: "file", file: { src: "" } } };
  }
  const sample = description.sample(media);
  if (/json|\*\/\*/.test(type)) {
    const isWritten = typeof sample === "string" && /^\s*[[{]/.test(sample);
    const raw = isWritten ? sample : formatExactJson(sample ?? {});
    const body = { mode: "raw", raw, options: { raw: { language: "json" } } };
    return { type: type.includes("*") ? null : type, body };
  }
  const options = { raw: { language: /xml/.test(type) ? "xml" : "text" } };
  return { type, body: { mode: "raw", raw: typeof sample === "string" ? sample : "", options } };
}
