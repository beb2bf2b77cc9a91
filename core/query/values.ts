import type { JsonObject } from "../../runtime/json.ts";
import { exactNumber, isMap } from "./exact-json.ts";

/** An object in which any name is an ordinary key, `__proto__` included. */
export function emptyMap<Value = unknown>(): Record<string, Value> {
  return Object.create(null);
}

/** A decimal as YAML or TOML may write it (`+1_000.50`, `.5`, `5.`), with its digits kept. */
export function decimalNumber(written: string): unknown {
  const json = written.replaceAll("_", "").replace(/^\+/, "")
    .replace(/^(-?)\./, "$10.").replace(/\.(?!\d)/, ".0");
  return exactNumber(json);
}

export type Trail = (string | number)[];

/** A copy of a document with each scalar replaced. `trail` leads to it, during the call only. */
export function mapScalars(root: unknown, replace: (scalar: unknown, trail: Trail) => unknown) {
  const trail: Trail = [];
  function visitChild(child: unknown, key: string | number): unknown {
    trail.push(key);
    const copy = visit(child);
    trail.pop();
    return copy;
  }
  function visit(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(visitChild);
    if (!isMap(value) || value instanceof Date) return replace(value, trail);
    const entries = Object.entries(value).map(([key, child]) => [key, visitChild(child, key)]);
    return Object.fromEntries(entries) as JsonObject;
  }
  return visit(root);
}
