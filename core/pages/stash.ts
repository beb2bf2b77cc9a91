// A page's STASH section: a JSON object, or the inside of a Perl hash.
import { tooDeepAt } from "../../runtime/config/nesting.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { compareText } from "../../runtime/text/words.ts";
import { numberOrDigits, readPerlHash } from "./perl-data.ts";

function quote(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&")}'`;
}

/** A value as Perl source, the form in which a block's result is dumped. */
export function formatValue(value: unknown): string {
  if (value === null || value === undefined) return "undef";
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "number" && Number.isFinite(value)) return String(value);
  if (Array.isArray(value)) {
    return value.length === 0 ? "[]" : `[\n  ${value.map(formatValue).join(",\n  ")}\n]`;
  }
  if (!isObject(value)) return quote(String(value));
  const pairs = formatPairs(value);
  return pairs.length === 0 ? "{}" : `{\n  ${pairs.join(",\n  ")}\n}`;
}

function formatPairs(object: JsonObject): string[] {
  return Object.keys(object).sort(compareText).map((key) => {
    return `${/^[A-Za-z_]\w*$/.test(key) ? key : quote(key)} => ${formatValue(object[key])}`;
  });
}

export function formatStash(stash: JsonObject): string {
  return formatPairs(stash).join(",\n");
}

function readJsonStash(text: string): { value: JsonObject; isPlain: boolean } {
  let isPlain = true;
  const value = JSON.parse(text, (_key, item: unknown, context?: { source?: string }) => {
    const spelling = context?.source ?? "";
    if (typeof item === "boolean") isPlain = false;
    if (typeof item !== "number") return item;
    if (!Number.isSafeInteger(Math.trunc(item)) || String(item) !== spelling) isPlain = false;
    return numberOrDigits(spelling);
  });
  return { value, isPlain };
}

function readStash(text: string) {
  if (text.startsWith("{") && tooDeepAt(text) !== null) return null;
  try {
    return text.startsWith("{") ? readJsonStash(text) : readPerlHash(text);
  } catch {
    return null;
  }
}

/** The initial variables of a page; null when the text cannot be read. */
export function parseStash(text: string): JsonObject | null {
  return readStash(text)?.value ?? null;
}

/** The canonical spelling, unless it would lose something that was typed, such as a comment. */
export function canonicalStash(text: string): string {
  const read = readStash(text);
  if (!read?.isPlain) return text;
  // A line break inside a value could come to look like the end of the section.
  const hasLineBreak = /\\[nr]/.test(JSON.stringify(read.value));
  return hasLineBreak ? text : formatStash(read.value);
}
