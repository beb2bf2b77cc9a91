// Going through one log for lines or for errors. A block is searched as one text, and only what is
// found in it is cut into lines.
import { REDACTED } from "../redact/secrets.ts";
import { errorsIn, lineEnd, lineStart, MAX_ERROR_LENGTH, shortHeadline } from "./errors.ts";
import type { LogEntry } from "./query.ts";
import { type Block, type LogReader, withoutColours } from "./reader.ts";

export interface Search {
  /** Only the last so many are wanted. */
  most: number;
  pattern?: RegExp;
  /** Makes what was printed fit to be shown. */
  present(text: string): string;
  isMasked: boolean;
  /** What is at the very end of the log and arrived after this time may be incomplete. */
  settledBefore: number;
}

export type Found = Omit<LogEntry, "name"> & { position: number };

interface Findings {
  /** The oldest first. */
  found: Found[];
  /** Where the next search is to go on. */
  end: number;
}

/** Different errors beyond so many make the oldest give way. */
const MAX_ERRORS = 10_000;
/** Times, ids, addresses and durations, in which repeats of one error differ. */
const VARYING = /\b(?:0x)?[\da-f]*\d[\da-f]*|\d+/gi;
/** The numbers that do tell errors apart: lines of the source, and codes. */
const TELLING = /\.[a-z]+(?::|\(|", line )\d+|(?:[Ss]tatus|[Cc]ode|HTTP|rrno)\W{1,3}\d+/g;

/** The masker knows a private key by its first line, which a search or a cursor can leave behind. */
const KEY_LINE =
  /(?=.{0,76}[g-z])[A-Za-z\d+/]{60,76}={0,2}\r?$|.*\r?\n-----END [A-Z ]*PRIVATE KEY/my;

function isPartOfKey({ text }: Block, index: number): boolean {
  KEY_LINE.lastIndex = index;
  return KEY_LINE.test(text);
}

function lineStarts({ text }: Block, pattern?: RegExp): number[] {
  const finder = pattern && new RegExp(pattern.source, `gm${pattern.flags.replace(/[gmy]/g, "")}`);
  const starts: number[] = [];
  for (let index = 0; index < text.length; index = lineEnd(text, index) + 1) {
    if (finder) {
      finder.lastIndex = index;
      const match = finder.exec(text);
      if (!match || (index = lineStart(text, match.index)) === text.length) break;
    }
    starts.push(index);
  }
  return starts;
}

function matches({ pattern }: Search, text: string): boolean {
  return !pattern || withoutColours(text).split(/\r?\n|\r$/).some((it) => it.search(pattern) >= 0);
}

function isSettled(reader: LogReader, { settledBefore }: Search): boolean {
  return reader.timeAt(reader.end - 1) < settledBefore;
}

function settledEnd(reader: LogReader, from: number, search: Search): number {
  return isSettled(reader, search) ? reader.end : Math.max(from, reader.lineStart(reader.end));
}

export function searchLines(reader: LogReader, from: number, search: Search): Findings {
  const end = settledEnd(reader, from, search);
  const blocks: Found[][] = [];
  let room = search.most;
  for (const block of reader.blocksBackwards(from, end)) {
    const starts = lineStarts(block, search.pattern);
    // Some may drop out when they are looked at as lines, so then all are taken.
    const wanted = search.pattern ? starts : starts.slice(-room);
    const found = wanted.flatMap((index): Found[] => {
      const position = block.positionOf(index);
      const printed = block.printed(index, lineEnd(block.text, index) + 1);
      const isWhole = printed.endsWith("\n");
      const text = search.isMasked && isPartOfKey(block, index)
        ? REDACTED
        : search.present(isWhole ? printed.slice(0, -1) : printed);
      if (!matches(search, text)) return [];
      return [{ position, at: reader.timeAt(position), text, ...!isWhole && { unfinished: true } }];
    }).slice(-room);
    blocks.unshift(found);
    if ((room -= found.length) <= 0) break;
  }
  return { found: blocks.flat(), end };
}

function foldingKey(text: string): string {
  return text.replace(VARYING, "0") + (text.match(TELLING) ?? []).join();
}

export function searchErrors(reader: LogReader, from: number, search: Search): Findings {
  const folded = new Map<
    string,
    Required<Pick<Found, "headline" | "count" | "first_at">> & Found
  >();
  let end = settledEnd(reader, from, search);
  let last = { lines: "", key: "" };
  while (from < end) {
    const block = reader.blockFrom(from, end);
    const { text } = block;
    const isLast = block.end === end;
    // An error that begins this near to the block's end is left to the next, which has all of it.
    let next = isLast
      ? text.length
      : lineStart(text, text.length - MAX_ERROR_LENGTH) || text.length;
    for (const error of errorsIn(text)) {
      if (error.start >= next) break;
      next = Math.max(next, error.end);
      const position = block.positionOf(error.start);
      if (isLast && error.end >= text.trimEnd().length && !isSettled(reader, search)) {
        end = position;
        break;
      }
      const lines = text.slice(error.start, error.end).trimEnd();
      if (lines !== last.lines) last = { lines, key: foldingKey(lines) };
      const { key } = last;
      const at = reader.timeAt(position);
      const { count = 0, first_at = at } = folded.get(key) ?? {};
      folded.delete(key);
      const { headline } = error;
      folded.set(key, { position, at, text: lines, headline, count: count + 1, first_at });
      if (folded.size > MAX_ERRORS) folded.delete(folded.keys().next().value!);
    }
    from = block.positionOf(next);
  }
  const found = folded.values().toArray().reverse().values()
    .map((it) => ({
      ...it,
      text: search.present(it.text),
      headline: shortHeadline(search.present(it.headline)),
    }))
    .filter(({ text }) => matches(search, text));
  return { found: found.take(search.most).toArray().reverse(), end };
}
