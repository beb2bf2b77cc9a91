// The one query of logs, and the one way to follow them.
import { UserError } from "../../runtime/errors.ts";
import { stampOf } from "../../runtime/files/read.ts";
import { parseDuration } from "../../runtime/text/durations.ts";
import { forTerminal, withoutTerminalCodes } from "../../runtime/text/printable.ts";
import { sleep } from "../../runtime/time.ts";
import { LogReader, storedFile, type StoredMark } from "./reader.ts";
import { type Found, type Search, searchErrors, searchLines } from "./search.ts";
import { type Log, type Mark, stampsFile } from "./stamps.ts";

export interface LogQuery {
  /** The last so many entries, of all the logs together. */
  lines?: number;
  /** The most text in all entries together. Older ones make way, and a long one is cut. */
  characters?: number;
  /** A pattern, or what a user typed: see `patternOf`. */
  grep?: string | RegExp;
  /** Milliseconds since 1970: see `parseSince`. */
  since?: number;
  /** Whole errors in place of lines, each once. */
  errors?: boolean;
  /** Only what came after the answer that gave this. */
  cursor?: string;
  /** Adds starts and exits, unless `grep` or `errors` is given. */
  marks?: boolean;
  /** Keeps the text as it was printed, with its terminal codes. */
  raw?: boolean;
  /** Leaves a line or an error that may still be growing to the next query. */
  settled?: boolean;
  /** Hides secrets. `grep` sees only what is left, so that it cannot be used to guess them. */
  mask?: (text: string) => string;
}

export interface LogEntry {
  /** Milliseconds since 1970. For an error, when it last happened. */
  at: number;
  name: string;
  /** A line, or the lines of an error, with no line feed at the end. */
  text: string;
  /** The text is ours, such as "exited with code 1". */
  mark?: Mark;
  /** Of an `exit`. */
  code?: number;
  /** Of an error: the line that names it, how often it happened, and when first. */
  headline?: string;
  count?: number;
  first_at?: number;
  /** No line feed has followed yet. */
  unfinished?: true;
}

export interface LogAnswer {
  /** The oldest first. */
  entries: LogEntry[];
  cursor: string;
  /** Whether earlier entries were left out to stay within the limits. */
  truncated: boolean;
}

const DEFAULT_LIMITS = { lines: 200, characters: 100_000 };
export const UNLIMITED = { lines: Infinity, characters: Infinity };
const FOLLOW_EVERY_MS = 100;
/** A follower waits this long for the rest of a line or of an error. */
const SETTLE_MS = 400;

/** A regular expression, or plain text if it is none. Case counts only if it has a capital. */
export function patternOf(typed: string, { literal = false } = {}): RegExp {
  const flags = /[A-Z]/.test(literal ? typed : typed.replace(/\\./g, "")) ? "" : "i";
  try {
    return new RegExp(literal ? RegExp.escape(typed) : typed, flags);
  } catch {
    return patternOf(typed, { literal: true });
  }
}

/** `10m` for ten minutes ago, `14:30` for the last time that it was, or a date with or without one. */
export function parseSince(text: string, now = Date.now()): number {
  const seconds = parseDuration(text);
  if (seconds !== null) return now - seconds * 1000;
  const clock = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (clock) {
    const date = new Date(now);
    date.setHours(Number(clock[1]), Number(clock[2]), Number(clock[3] ?? 0), 0);
    return date.getTime() > now ? date.setDate(date.getDate() - 1) : date.getTime();
  }
  // A bare date would be taken as UTC.
  const time = /^\d{4}-\d\d-\d\d/.test(text) &&
    Date.parse(text.length > 10 ? text : `${text}T00:00`);
  if (time) return time;
  throw new UserError(
    `"${text}" is no time.`,
    "Give a length such as 10m or 2h, a time such as 14:30, or a date such as 2031-04-05.",
  );
}

/** How far a log has been read. Marks take no room, so those at the position are counted. */
interface Place {
  position: number;
  marks: number;
}

function parseCursor(cursor = ""): Map<string, Place> {
  return new Map(
    cursor.split(",").filter(Boolean).map((part) => {
      const [, name, position, marks] = /^(.*)@(-?\d+)\.(\d+)$/.exec(part) ?? [];
      if (name !== undefined) return [name, { position: Number(position), marks: Number(marks) }];
      throw new UserError(`"${cursor}" is no cursor.`, "Pass the one from an earlier answer.");
    }),
  );
}

function markEntry({ mark, code, position, at }: StoredMark): Found {
  const words = { start: "started", restart: "restarted", stop: "stopped" };
  const said = mark === "exit" ? { text: `exited with code ${code}`, code } : { text: words[mark] };
  return { position, at, ...said, mark };
}

function searchLog(log: Log, query: LogQuery, search: Search, place?: Place) {
  using reader = new LogReader(log);
  // A place beyond the end is from a log that has been removed since.
  const seen = place && place.position <= reader.end ? place : { position: -Infinity, marks: 0 };
  const since = query.since ?? -Infinity;
  const from = Math.max(seen.position, query.since ? reader.positionAt(since) : reader.start);
  const { found, end } = (query.errors ? searchErrors : searchLines)(reader, from, search);
  const first = found.length >= search.most ? found[0].position : from;
  const marks = query.marks && !query.errors && !search.pattern ? reader.marks(first, end) : [];
  const unseen = marks.filter(({ position, at }, index) =>
    at >= since && (position > seen.position || index >= seen.marks)
  );
  return {
    found: [...unseen.map(markEntry), ...found].sort((a, b) => a.position - b.position),
    place: `${end}.${reader.marks(end, end).length}`,
    isPending: end < reader.end,
  };
}

function lastWithin(entries: LogEntry[], lines: number, characters: number): LogEntry[] {
  const kept = entries.slice(Math.max(0, entries.length - lines));
  const longest = Math.ceil(characters / 4);
  let room = characters;
  const lastLeftOut = kept.findLastIndex((entry) => {
    if (entry.text.length > longest) entry.text = `${entry.text.slice(0, longest - 1)}…`;
    return (room -= entry.text.length) < 0;
  });
  return kept.slice(lastLeftOut + 1);
}

function ask(logs: Log[], query: LogQuery) {
  const { lines = DEFAULT_LIMITS.lines, characters = DEFAULT_LIMITS.characters, grep } = query;
  const { raw, mask } = query;
  const cleaned = (text: string) => (raw ? forTerminal : withoutTerminalCodes)(lastDrawn(text));
  const search: Search = {
    // One more than is wanted tells whether any are left out.
    most: lines + 1,
    pattern: typeof grep === "string" ? grep ? patternOf(grep) : undefined : grep,
    present: (text) => mask ? mask(cleaned(text)) : raw ? text : cleaned(text),
    isMasked: mask !== undefined,
    settledBefore: query.settled ? Date.now() - SETTLE_MS : Infinity,
  };
  const places = parseCursor(query.cursor);
  const answers = logs.map((log) => {
    const { name } = log;
    const key = encodeURIComponent(log.key ?? name);
    const { found, place, isPending } = searchLog(log, query, search, places.get(key));
    // A clock that is set back must not change the order within one log.
    let latest = 0;
    const timed = found.map(({ position: _, at, ...rest }) => ({
      order: latest = Math.max(latest, at),
      entry: { at, name, ...rest },
    }));
    return { timed, place: `${key}@${place}`, isPending };
  });
  const all = answers.flatMap(({ timed }) => timed).sort((a, b) => a.order - b.order);
  const entries = lastWithin(all.map(({ entry }) => entry), lines, characters);
  const cursor = answers.map(({ place }) => place).join(",");
  return {
    answer: { entries, cursor, truncated: entries.length < all.length },
    isPending: answers.some(({ isPending }) => isPending),
  };
}

/** What a terminal would show of lines that were drawn again and again, as a progress bar is. */
export function lastDrawn(text: string): string {
  if (!text.includes("\r")) return text;
  return text.split("\n").map((line) => line.split("\r").findLast(Boolean) ?? "").join("\n");
}

export function queryLogs(logs: Log[], query: LogQuery = {}): LogAnswer {
  return ask(logs, query).answer;
}

/**
 * Gives the answer to a query, and then whatever is new, until `signal` aborts. `later` changes the
 * query from the second answer on.
 */
export async function* followLogs(
  logs: Log[],
  query: LogQuery,
  { signal, later }: { signal?: AbortSignal; later?: LogQuery } = {},
): AsyncGenerator<LogAnswer> {
  let seen: string | undefined;
  for (let isFirst = true;; isFirst = false) {
    // Nothing more is waited for in the last round, which gives what came just before the abort.
    const isLast = signal?.aborted;
    const files = logs.map(storedFile).flatMap((file) => [file, stampsFile(file)]);
    const state = files.map(stampOf).join();
    if (state !== seen) {
      const { answer, isPending } = ask(logs, { ...query, settled: !isLast });
      if (isFirst || answer.entries.length > 0) yield answer;
      query = { ...query, ...later, cursor: answer.cursor };
      seen = isPending ? undefined : state;
    }
    if (isLast) return;
    await sleep(FOLLOW_EVERY_MS);
  }
}
