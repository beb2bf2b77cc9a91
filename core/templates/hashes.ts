// Hashes whose keys the template chooses, and so must never lead to a prototype.
import { ownValue } from "../../runtime/json.ts";
import { compareText } from "../../runtime/text/words.ts";
import { mark, MarkedText, plain, type Text } from "./marked-text.ts";
import type { Hash } from "./values.ts";

const markedKeys = new WeakMap<Hash, Map<string, Text>>();

/** Template Toolkit hides these from the dot. */
export function isPrivate(key: string): boolean {
  return key[0] === "_" || key[0] === ".";
}

export function readKey(hash: Hash, key: string): unknown {
  return isPrivate(key) ? undefined : ownValue(hash, key);
}

export function markKey(hash: Hash, key: Text): void {
  if (typeof key === "string") return;
  markedKeys.set(hash, (markedKeys.get(hash) ?? new Map()).set(key.text, key));
}

/** `hash` must come from `hashOf`, and so have no prototype. */
export function writeKey(hash: Hash, key: Text, value: unknown): void {
  // `await` would mistake a hash with such a member for a promise, and wait for ever.
  if (plain(key) === "then" && typeof value === "function") return;
  hash[plain(key)] = value;
  markKey(hash, key);
}

export function hashOf(entries: [Text, unknown][] = []): Hash {
  const hash = Object.create(null);
  for (const [key, value] of entries) writeKey(hash, key, value);
  return hash;
}

function keyWithMarks(hash: Hash, key: string): Text {
  const value = hash[key];
  const first = Array.isArray(value) ? value[0] : value;
  if (first instanceof MarkedText && first.key === key) return mark(key);
  return markedKeys.get(hash)?.get(key) ?? key;
}

/** Sorted by key. Keys that came from the request are marked. */
export function entriesOf(hash: Hash): [Text, unknown][] {
  return Object.keys(hash).sort(compareText).map((key) => [keyWithMarks(hash, key), hash[key]]);
}

export function pairsOf(hash: Hash): Hash[] {
  return entriesOf(hash).map(([key, value]) => ({ key, value }));
}
