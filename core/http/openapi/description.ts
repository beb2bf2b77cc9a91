// An OpenAPI or Swagger file: its references, and sample values for its schemas.
import { type JsonObject, ownValue } from "../../../runtime/json.ts";
import { isMap } from "../../query/exact-json.ts";
import { mapOf, mapsIn, textOf } from "../postman/fields.ts";

const MAX_REFERENCE_HOPS = 50;

/** For one sample. Schemas that refer to each other can multiply without end. */
const MAX_SAMPLE_VALUES = 1000;
const MAX_SAMPLE_DEPTH = 8;

const SAMPLE_TEXTS: Record<string, string> = {
  "date": "2030-01-31",
  "date-time": "2030-01-31T12:00:00Z",
  "email": "user@example.com",
  "uri": "https://example.com/",
  "uuid": "00000000-0000-4000-8000-000000000000",
};

function firstOf(list: unknown): unknown {
  return Array.isArray(list) ? list[0] : undefined;
}

function pointerPart(part: string): string {
  const decoded = new URLSearchParams(`=${part.replace(/[+&]/g, encodeURIComponent)}`).get("")!;
  return decoded.replaceAll("~1", "/").replaceAll("~0", "~");
}

/** The first of a `servers` list, with its variables' defaults. */
export function serverUrl(servers: unknown): string {
  const [{ url, variables } = {}] = mapsIn(servers);
  return textOf(url)
    .replace(/\{([^{}]+)\}/g, (_, name) => textOf(mapOf(mapOf(variables)[name]).default));
}

export class Description {
  /** Such as references to other files or addresses, which are never read. */
  readonly leftOut = new Set<string>();
  private valuesLeft = 0;

  constructor(readonly root: JsonObject) {}

  /** As it is written, so it may be relative or end in a slash. */
  get server(): string {
    const { swagger, servers, schemes, host, basePath } = this.root;
    if (!swagger) return serverUrl(servers);
    const offered = [schemes ?? "https"].flat();
    const origin = host ? `${offered.includes("https") ? "https" : "http"}://${textOf(host)}` : "";
    return origin + textOf(basePath);
  }

  resolve(value: unknown): JsonObject {
    let found = mapOf(value);
    for (let hops = 0; typeof found.$ref === "string" && hops < MAX_REFERENCE_HOPS; hops++) {
      found = this.target(found.$ref);
    }
    return found;
  }

  /** The example that a parameter, a media type or its schema gives, if any does. */
  example(holder: JsonObject): unknown {
    const named = isMap(holder.examples) ? Object.values(holder.examples)[0] : undefined;
    const schema = holder.schema ? this.resolve(holder.schema) : holder;
    return holder.example ?? holder["x-example"] ?? this.resolve(named).value ?? schema.example ??
      firstOf(schema.examples) ?? schema.default ?? schema.const ?? firstOf(schema.enum);
  }

  /** The example, or else a value made from the schema. */
  sample(holder: JsonObject): unknown {
    this.valuesLeft = MAX_SAMPLE_VALUES;
    return this.example(holder) ?? this.sampleOf(holder.schema ?? holder, []);
  }

  private target(reference: string): JsonObject {
    const path = reference.startsWith("#/") ? reference.split("/").slice(1).map(pointerPart) : null;
    const found = path?.reduce<unknown>((parent, key) => ownValue(Object(parent), key), this.root);
    if (!isMap(found)) this.leftOut.add(`reference to ${reference}`);
    return mapOf(found);
  }

  /** Undefined for a schema that is inside itself. */
  private sampleOf(written: unknown, parents: JsonObject[]): unknown {
    const schema = this.resolve(written);
    const isTooBig = parents.length > MAX_SAMPLE_DEPTH || --this.valuesLeft < 0;
    if (isTooBig || parents.includes(schema)) return undefined;
    const example = this.example(schema);
    if (example !== undefined) return example;
    const inner = (part: unknown) => this.sampleOf(part, [...parents, schema]);
    const type = [schema.type].flat().find((name) => name !== "null");
    if (type === "array" || schema.items) {
      return [inner(schema.items)].filter((item) => item !== undefined);
    }
    if (type === "integer" || type === "number") return schema.minimum ?? 0;
    if (type === "boolean") return true;
    if (type === "string") return ownValue(SAMPLE_TEXTS, textOf(schema.format)) ?? "string";
    const alternative = mapsIn(schema.oneOf ?? schema.anyOf).slice(0, 1);
    const parts = [...mapsIn(schema.allOf), ...alternative].map(inner);
    const fields = Object.entries(mapOf(schema.properties))
      .filter(([, property]) => !this.resolve(property).readOnly)
      .map(([name, property]) => [name, inner(property)]);
    if (fields.length === 0 && parts.length > 0 && !parts.some(isMap)) return parts[0];
    const all = [...parts.filter(isMap).flatMap(Object.entries), ...fields];
    return Object.fromEntries(all.filter(([, value]) => value !== undefined));
  }
}
