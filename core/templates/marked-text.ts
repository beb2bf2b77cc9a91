// Text that remembers, character by character, which of it came from the request. That is what
// lets "<b>$name</b>" be cut, joined and filtered, and still have only the name escaped.
import { escapeHtml as escapeRun } from "../../runtime/text/escape.ts";
import { checkPieceCount, checkTextLength } from "./limits.ts";

const AUTHOR = "a";
const REQUEST = "r";
/** From the request, but already escaped. */
const ESCAPED = "e";

type Origin = typeof AUTHOR | typeof REQUEST | typeof ESCAPED;

const RUNS = /a+|r+|e+/g;

export class MarkedText {
  /** `origins` has a letter for each code unit; `key` is the name that the request gave it. */
  constructor(readonly text: string, readonly origins: string, readonly key?: string) {}

  get length(): number {
    return this.text.length;
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

export type Text = string | MarkedText;

export function mark(text: string, key?: string): Text {
  return text && new MarkedText(text, REQUEST.repeat(text.length), key);
}

export function plain(text: Text): string {
  return typeof text === "string" ? text : text.text;
}

function originsOf(text: Text): string {
  return typeof text === "string" ? AUTHOR.repeat(text.length) : text.origins;
}

export function append(left: Text, right: Text): Text {
  checkTextLength(left.length + right.length);
  if (typeof left === "string" && typeof right === "string") return left + right;
  return new MarkedText(plain(left) + plain(right), originsOf(left) + originsOf(right));
}

export function joinTexts(parts: Text[], separator: Text = ""): Text {
  let whole = parts[0] ?? "";
  for (let at = 1; at < parts.length; at++) whole = append(append(whole, separator), parts[at]);
  return whole;
}

export function slice(text: Text, start: number, end?: number): Text {
  if (typeof text === "string") return text.slice(start, end);
  const origins = text.origins.slice(start, end);
  const part = text.text.slice(start, end);
  return origins.includes(REQUEST) || origins.includes(ESCAPED)
    ? new MarkedText(part, origins)
    : part;
}

export function repeat(text: Text, count: number): Text {
  if (count <= 0 || text.length === 0) return "";
  checkTextLength(text.length * count);
  if (typeof text === "string") return text.repeat(count);
  return new MarkedText(text.text.repeat(count), text.origins.repeat(count));
}

function withOrigin(text: string, origin: Origin): Text {
  return origin === AUTHOR ? text : new MarkedText(text, origin.repeat(text.length));
}

/** Rewrites each stretch that has one origin. */
function mapRuns(text: Text, rewrite: (run: string, origin: Origin) => Text): Text {
  if (typeof text === "string") return rewrite(text, AUTHOR);
  let result: Text = "";
  let count = 0;
  for (const { 0: origins, index } of text.origins.matchAll(RUNS)) {
    checkPieceCount(++count);
    const run = text.text.slice(index, index + origins.length);
    result = append(result, rewrite(run, origins[0] as Origin));
  }
  return result;
}

/** The stretches that came from the request, escaped or not. */
export function requestParts(text: Text): string[] {
  if (typeof text === "string") return [];
  return Array.from(text.origins.matchAll(/[re]+/g), ({ 0: origins, index }) => {
    return text.text.slice(index, index + origins.length);
  });
}

/** Applies a change that works a character at a time, such as upper case, and keeps the marks. */
export function convert(text: Text, change: (run: string) => string): Text {
  return mapRuns(text, (run, origin) => withOrigin(change(run), origin));
}

/** Replaces the given matches, which must be in order. */
export function replaceMatches(
  text: Text,
  matches: Iterable<RegExpExecArray>,
  replacement: (match: RegExpExecArray) => Text,
): Text {
  let result: Text = "";
  let position = 0;
  let count = 0;
  for (const match of matches) {
    checkPieceCount(++count);
    result = append(append(result, slice(text, position, match.index)), replacement(match));
    position = match.index + match[0].length;
  }
  return append(result, slice(text, position));
}

/** For our own patterns, which are known to take linear time. */
export function replaceAll(
  text: Text,
  pattern: RegExp,
  replacement: (match: RegExpExecArray) => Text,
): Text {
  return replaceMatches(text, plain(text).matchAll(pattern), replacement);
}

/** Escapes all of it, and leaves nothing to escape on output. */
export function escapeHtml(text: Text): Text {
  return mapRuns(
    text,
    (run, origin) => withOrigin(escapeRun(run), origin === AUTHOR ? AUTHOR : ESCAPED),
  );
}

/** Escapes only what came from the request, and has not been escaped yet. */
export function escapeMarked(text: Text, print = (html: string) => html): string {
  return plain(mapRuns(text, (run, origin) => {
    return origin === AUTHOR ? run : print(origin === REQUEST ? escapeRun(run) : run);
  }));
}
