import { markKey } from "./hashes.ts";
import { mark, MarkedText } from "./marked-text.ts";
import { isHash } from "./values.ts";

function marked(value: unknown, key?: string): unknown {
  if (typeof value === "string") return mark(value, key);
  if (Array.isArray(value)) return value.map((item) => marked(item, key));
  if (!isHash(value)) return value;
  const entries = Object.entries(value).map(([name, item]) => [name, markedUnder(name, item)]);
  const copy = Object.fromEntries(entries);
  for (const name of Object.keys(copy)) markKey(copy, mark(name));
  return copy;
}

/** Even an empty value carries its key, so the key stays marked when it is copied elsewhere. */
function markedUnder(key: string, value: unknown): unknown {
  return value === "" ? new MarkedText("", "", key) : marked(value, key);
}

/**
 * Marks a string, or a copy of an object or array with all its strings and keys, as having come
 * from the request. A template treats it as any other, but escapes it on output. Outside a
 * template, `String()` and `JSON.stringify` give the text back.
 */
export function fromRequest(value: Record<string, unknown>): Record<string, unknown>;
export function fromRequest(value: unknown): unknown;
export function fromRequest(value: unknown): unknown {
  return marked(value);
}
