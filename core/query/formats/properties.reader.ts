// Java properties, as `java.util.Properties` reads them.
import { type Decoded, syntaxError } from "../source.ts";
import { emptyMap } from "../values.ts";

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };
const KEY_AND_SEPARATOR = /^([^\\=: \t\f]*(?:\\[^][^\\=: \t\f]*)*)[ \t\f]*[=:]?[ \t\f]*/;

function isContinued(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === "\\") backslashes++;
  return backslashes % 2 === 1;
}

/** Each entry with its continuations joined, and the offset of its first line. */
function* entries(text: string): Generator<{ entry: string; offset: number }> {
  let pending: { entry: string; offset: number } | undefined;
  for (const { 1: line, index } of text.matchAll(/[ \t\f]*([^\n]*)\n?/g)) {
    if (!pending && /^(?:[#!]|$)/.test(line)) continue;
    pending ??= { entry: "", offset: index };
    pending.entry += isContinued(line) ? line.slice(0, -1) : line;
    if (isContinued(line)) continue;
    if (pending.entry) yield pending;
    pending = undefined;
  }
}

function badUnicodeEscape(source: Decoded, entryOffset: number) {
  const escapes = source.text.slice(entryOffset).matchAll(/\\(?:(u(?![\da-fA-F]{4}))|[^])/g);
  const offset = entryOffset + (escapes.find((escape) => escape[1])?.index ?? 0);
  const problem = "\\u must be followed by four hexadecimal digits";
  return syntaxError(source, offset, problem, "Write a backslash as \\\\.");
}

export default function readProperties(source: Decoded): unknown[] {
  const properties = emptyMap<string>();
  for (const { entry, offset } of entries(source.text)) {
    const unescape = (written: string) =>
      written.replace(/\\(u[\da-fA-F]{4}|[^])/g, (_, escape: string) => {
        if (escape === "u") throw badUnicodeEscape(source, offset);
        if (escape.length === 1) return ESCAPES[escape] ?? escape;
        return String.fromCharCode(parseInt(escape.slice(1), 16));
      });
    const [head, key] = KEY_AND_SEPARATOR.exec(entry)!;
    properties[unescape(key)] = unescape(entry.slice(head.length));
  }
  return [properties];
}
