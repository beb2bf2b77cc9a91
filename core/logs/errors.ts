// Finding whole errors in what a program printed, and the line that names each.
import { attempt } from "../../runtime/errors.ts";
import { isObject } from "../../runtime/json.ts";
import { withoutTerminalCodes } from "../../runtime/text/printable.ts";
import { shortened } from "../../runtime/text/words.ts";
import * as format from "./error-formats.ts";

export interface ErrorSpan {
  /** Indexes in the text: of its first line, and of the line after its last. */
  start: number;
  end: number;
  headline: string;
  kind: Kind;
}

type Kind = "aftermath" | "traceback" | "compiler" | "exception" | "logged";

export const MAX_ERROR_LENGTH = 32 << 10;
const MAX_HEADLINE_LENGTH = 200;
/** How far a message of several lines may hold back its stack trace. */
const MAX_MESSAGE_LINES = 12;
/** So much of a line tells what it is, unless it is JSON. */
const MAX_TESTED_LENGTH = 2000;

export function lineStart(text: string, index: number): number {
  return index <= 0 ? 0 : text.lastIndexOf("\n", index - 1) + 1;
}

export function lineEnd(text: string, index: number): number {
  const end = text.indexOf("\n", index);
  return end < 0 ? text.length : end;
}

/** The lines from some index on, cut out only as far as they are asked for. */
class Lines {
  private readonly starts: number[];
  private readonly lines: string[] = [];

  constructor(private readonly text: string, start: number) {
    this.starts = [start];
  }

  /** Empty beyond the end of the text, and of the longest error. */
  at(number: number): string {
    const { text, starts, lines } = this;
    while (lines.length <= number) {
      const start = starts[lines.length];
      if (start >= text.length || start - starts[0] > MAX_ERROR_LENGTH) return "";
      const end = lineEnd(text, start);
      const length = text[start] === "{" ? MAX_ERROR_LENGTH : MAX_TESTED_LENGTH;
      lines.push(text.slice(start, Math.min(end, start + length)).trimEnd());
      starts.push(Math.min(end + 1, text.length));
    }
    return lines[number];
  }

  startOf(number: number): number {
    return this.starts[number] ?? this.starts.at(-1);
  }
}

function kindOf(line: string): Kind | undefined {
  if (format.AFTERMATH.test(line)) return "aftermath";
  if (format.PYTHON_START.test(line)) return "traceback";
  if (format.COMPILER.test(line)) return "compiler";
  if (format.EXCEPTION.test(line)) return "exception";
  return format.LOGGED.test(line) ? "logged" : undefined;
}

/** How many lines an error has, and which of them names it. */
interface Extent {
  length: number;
  headline: string;
}

/** Python names the error last, after the frames, and may chain several. */
function traceback(lines: Lines, first: number): Extent {
  let next = first + 1;
  while (/^\s/.test(lines.at(next))) next++;
  if (lines.at(first).startsWith(" ")) {
    // A group draws a frame around all of itself.
    const inside = Array.from({ length: next - first }, (_, index) => lines.at(first + index));
    const named = inside.find((line) => /^ +\| \S/.test(line)) ?? inside[0];
    return { length: next, headline: named.replace(/^[ |]+/, "") };
  }
  const headline = lines.at(next);
  if (!headline) return { length: next, headline: lines.at(next - 1) };
  do next++; while (/^\s/.test(lines.at(next)));
  const chain = [1, 2, 3, 4].map((it) => next + it).find((it) =>
    format.PYTHON_CHAIN.test(lines.at(it))
  );
  return chain ? traceback(lines, chain + 2) : { length: next, headline };
}

/** The line of the first frame, if nothing but a message lies before it. */
function firstFrame(lines: Lines, from: number, mayBeNamed: boolean): number | undefined {
  for (let number = from; number < from + MAX_MESSAGE_LINES; number++) {
    const line = lines.at(number);
    if (format.FRAME.test(line)) return number;
    const kind = kindOf(line);
    if (kind && !(mayBeNamed && kind === "exception" && number <= from + 1)) return undefined;
  }
}

/** Whether the error goes on after the blank line before this one. */
function resumes(lines: Lines, number: number): boolean {
  return format.AFTER_BLANK.test(lines.at(number)) || format.POINTER.test(lines.at(number + 1));
}

function extentOf(lines: Lines, kind: Kind): Extent {
  if (kind === "traceback") return traceback(lines, 0);
  // A logger's line often comes just before the exception that it is about.
  if (kind === "logged" && format.PYTHON_START.test(lines.at(1))) return traceback(lines, 1);
  let headline = lines.at(0);
  let length = 1;
  if (kind === "aftermath") {
    while (format.AFTERMATH.test(lines.at(length))) length++;
    return { length, headline };
  }
  if (/panicked at .*:$/.test(headline)) headline += ` ${lines.at(length++)}`;
  else if (kind !== "compiler" && !headline.startsWith("{")) {
    length = firstFrame(lines, 1, kind === "logged") ?? 1;
    const named = [1, 2].find((it) => it < length && format.EXCEPTION.test(lines.at(it)));
    if (named) headline = lines.at(named);
  }
  for (;; length++) {
    const line = lines.at(length);
    if (line === "") {
      if (!resumes(lines, length + 1)) break;
    } else if (!format.CONTINUATION.test(line) && !format.POINTER.test(lines.at(length + 1))) break;
    // Ruby prints a repeat just as it prints a cause.
    else if (line === lines.at(0)) break;
  }
  return { length, headline };
}

/** Where the lines begin that lead up to the error at `start`. None lies before `floor`. */
function leadIn(text: string, start: number, floor: number, kind: Kind): number {
  const above: { index: number; line: string }[] = [];
  for (let end = start; end > floor && above.length < 5; end = above.at(-1)!.index) {
    const index = lineStart(text, end - 1);
    above.push({ index, line: text.slice(index, Math.min(end, index + 500)).trimEnd() });
  }
  if (kind === "compiler") {
    return above[0] && format.COMPILER_HEADING.test(above[0].line) ? above[0].index : start;
  }
  const pointer = above.findIndex(({ line }) => line !== "");
  const heading = above[pointer + 2];
  const isExcerpt = heading && format.POINTER.test(above[pointer].line) &&
    format.SOURCE_HEADING.test(heading.line);
  return isExcerpt ? heading.index : start;
}

/** Gives the first hint from an index on, or Infinity. The indexes must not go back. */
function hintFinder(text: string): (from: number) => number {
  const found = format.HINTS.map(() => -1);
  return (from) => {
    format.HINTS.forEach((hint, number) => {
      if (found[number] >= from) return;
      hint.lastIndex = from;
      found[number] = hint.exec(text)?.index ?? Infinity;
    });
    return Math.min(...found);
  };
}

/** The errors in a text that has no colours, in order. */
export function* errorsIn(text: string): Generator<ErrorSpan> {
  const nextHint = hintFinder(text);
  let floor = 0;
  for (let hint = nextHint(0); hint < text.length;) {
    const start = lineStart(text, hint);
    const lines = new Lines(text, start);
    const kind = kindOf(lines.at(0)) ?? (format.FRAME.test(lines.at(1)) ? "exception" : undefined);
    if (!kind) {
      hint = nextHint(lines.startOf(1));
      continue;
    }
    const { length, headline } = extentOf(lines, kind);
    const end = lines.startOf(length);
    yield { start: leadIn(text, start, floor, kind), end, headline: messageIn(headline), kind };
    hint = nextHint(floor = end);
  }
}

/** What a JSON logger's line says, without its other fields. */
function messageIn(line: string): string {
  const record: unknown = line.startsWith("{") && attempt(() => JSON.parse(line));
  if (!isObject(record)) return line.trim();
  const error = record.err ?? record.error;
  const parts = [
    record.msg ?? record.message ?? record.event,
    isObject(error) ? error.message : error,
  ];
  const said = new Set(parts.filter((part) => typeof part === "string"));
  return [...said].join(": ").split("\n")[0] || line;
}

export function shortHeadline(line: string): string {
  return shortened(line, MAX_HEADLINE_LENGTH);
}

/**
 * The line that names the error in what a failed program printed: that of its last error, or of a
 * compiler's first. Undefined if nothing in it looks like one.
 */
export function errorLine(output: string): string | undefined {
  const text = withoutTerminalCodes(output.slice(-4 * MAX_ERROR_LENGTH));
  const errors = [...errorsIn(text)];
  const causes = errors.filter(({ kind }) => kind !== "aftermath");
  const lastOther = causes.findLastIndex(({ kind }) => kind !== "compiler");
  const error = causes[lastOther + 1] ?? causes[lastOther] ?? errors[0];
  return error && shortHeadline(error.headline);
}

/** As `errorLine`, or else the last line that says anything. */
export function failureHeadline(output: string): string {
  const lines = withoutTerminalCodes(output.slice(-MAX_ERROR_LENGTH)).split("\n");
  return errorLine(output) ??
    shortHeadline(lines.findLast((line) => !format.SIGN_OFF.test(line))?.trim() ?? "");
}

/** For a program whose streams were kept apart. With no error in either, the first line says why. */
export function runHeadline({ stdout, stderr }: { stdout: string; stderr: string }): string {
  const firstLine = (output: string) => {
    const start = withoutTerminalCodes(output.slice(0, MAX_ERROR_LENGTH)).trim();
    return shortHeadline(start.slice(0, lineEnd(start, 0)).trimEnd());
  };
  return errorLine(stderr) ?? errorLine(stdout) ?? (firstLine(stderr) || firstLine(stdout));
}
