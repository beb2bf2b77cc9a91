// How a parameter's list or object is written into a request: OpenAPI's `style` and `explode`, and
// Swagger's `collectionFormat`.
import type { JsonObject } from "../../../runtime/json.ts";
import { isMap } from "../../query/exact-json.ts";
import { textOf } from "../postman/fields.ts";

type Pair = [key: string, value: string];

const SEPARATORS = new Map<unknown, string>([
  ["spaceDelimited", " "],
  ["pipeDelimited", "|"],
  ["ssv", " "],
  ["tsv", "\t"],
  ["pipes", "|"],
]);

function partsOf(value: unknown): string[] {
  return (isMap(value) ? Object.entries(value).flat() : [value].flat()).map(textOf);
}

function deepPairs(key: string, value: unknown): Pair[] {
  if (!isMap(value)) return partsOf(value).map((part) => [key, part]);
  return Object.entries(value).flatMap(([name, inner]) => deepPairs(`${key}[${name}]`, inner));
}

/** For a query, a cookie or a form. Swagger's parameters have a `type` of their own. */
export function formPairs(key: string, value: unknown, how: JsonObject): Pair[] {
  const { style = "form", collectionFormat, type } = how;
  const { explode = type ? collectionFormat === "multi" : style === "form" } = how;
  if (style === "deepObject") return deepPairs(key, value);
  if (!explode) {
    return [[key, partsOf(value).join(SEPARATORS.get(collectionFormat ?? style) ?? ",")]];
  }
  if (isMap(value)) return Object.entries(value).map(([name, inner]) => [name, textOf(inner)]);
  return partsOf(value).map((part) => [key, part]);
}

/** For a path or a header. */
export function simpleText(key: string, value: unknown, how: JsonObject): string {
  const { style, explode = false, collectionFormat } = how;
  const pairs = formPairs(key, value, { explode, collectionFormat });
  if (style === "matrix") return pairs.map((pair) => `;${pair.join("=")}`).join("");
  const parts = pairs.map((pair) => explode && isMap(value) ? pair.join("=") : pair[1]);
  return style === "label" ? `.${parts.join(".")}` : parts.join(",");
}
