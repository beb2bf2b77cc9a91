// Printing logs: as they were written, or merged, with a name and a time before each line.
import {
  followLogs,
  lastDrawn,
  type LogAnswer,
  type LogEntry,
  type LogQuery,
  parseSince,
  queryLogs,
  UNLIMITED,
} from "../../core/logs/query.ts";
import { withoutColours } from "../../core/logs/reader.ts";
import type { Log } from "../../core/logs/stamps.ts";
import { forTerminal, printable } from "../../runtime/text/printable.ts";
import { localClock } from "../../runtime/time.ts";
import { paint, type Style, usesColour, warn, write } from "../frame/output.ts";

export interface LogFlags {
  lines?: number;
  follow?: boolean;
  since?: string;
  grep?: string;
  errors?: boolean;
  output?: "json" | "text";
}

const COLOURS: Style[] = ["cyan", "yellow", "green", "magenta", "blue"];
/** With no limit asked for, a terminal is spared the megabytes before these. */
const TERMINAL_LINES = 1000;

type Format = (entry: LogEntry) => string;

const asJson: Format = ({ unfinished: _, ...entry }) => `${JSON.stringify(entry)}\n`;

function repeats({ count = 1, first_at }: LogEntry): string[] {
  return count > 1 ? [`(${count} times since ${localClock(new Date(first_at!))})`] : [];
}

const asWritten: Format = (entry) => {
  if (entry.count) return [entry.text, ...repeats(entry), "\n"].join("\n");
  return entry.unfinished ? entry.text : `${entry.text}\n`;
};

function linesOf(entry: LogEntry): string[] {
  const { text, mark, code, headline } = entry;
  if (mark) return [paint(code ? "red" : "dim", `── ${text}`)];
  const lines = lastDrawn(text).split("\n");
  if (headline === undefined) {
    // Line by line, so that a colour that is never ended does not run into the next name.
    return Deno.stdout.isTerminal()
      ? lines.map((line) => forTerminal(usesColour() ? line : withoutColours(line)))
      : lines;
  }
  const marked = lines.map((line) => line.trim() === headline ? paint("red", line) : line);
  return [...marked, ...repeats(entry).map((it) => paint("bold", it))];
}

/** Each line after its log's name if there are several, and after its time if `timed`. */
export function labelled(logs: Log[], { timed = false, named = logs.length > 1 } = {}): Format {
  const width = Math.max(...logs.map(({ name }) => name.length));
  const names = new Map(logs.map(({ name }, index) => [
    name,
    named ? `${paint(COLOURS[index % COLOURS.length], `${printable(name).padEnd(width)} |`)} ` : "",
  ]));
  let [lastDay] = localClock().split(" ");
  return (entry) => {
    let [heading, label] = ["", names.get(entry.name)];
    if (timed) {
      const [day, time] = localClock(new Date(entry.at)).split(" ");
      if (day !== lastDay) heading = `${paint("bold", lastDay = day)}\n`;
      label = `${paint("dim", time)} ${label}`;
    }
    return heading + linesOf(entry).map((line) => `${label}${line}\n`).join("") +
      (entry.count ? "\n" : "");
  };
}

export function printAnswer({ entries }: LogAnswer, format: Format): void {
  write(entries.map(format).join(""));
}

export async function printMerged(logs: Log[], flags: LogFlags): Promise<void> {
  const { grep, errors, output } = flags;
  const timed = output !== "json" && Deno.stdout.isTerminal();
  const isPlain = output !== "json" && !timed && logs.length === 1;
  const format = output === "json" ? asJson : isPlain ? asWritten : labelled(logs, { timed });
  const isSpared = timed && flags.lines === undefined && flags.since === undefined;
  const query: LogQuery = {
    ...UNLIMITED,
    lines: flags.lines ?? (isSpared ? TERMINAL_LINES : Infinity),
    since: flags.since === undefined ? undefined : parseSince(flags.since),
    grep,
    errors,
    marks: !isPlain,
    raw: output !== "json",
  };
  const answers = flags.follow
    ? followLogs(logs, query, { later: UNLIMITED })
    : [queryLogs(logs, query)];
  for await (const answer of answers) {
    if (isSpared && answer.truncated) note("Earlier lines are left out: use -n or --since.");
    printAnswer(answer, format);
    if (timed && !flags.follow && answer.entries.length === 0 && flags.lines !== 0) {
      note(errors ? "No errors." : grep ? "No line matches." : "Nothing was logged.");
    }
  }
}

/** One log after another, as they were written. `lines` counts in each by itself. */
export async function printInTurn(logs: Log[], { lines, follow }: LogFlags): Promise<void> {
  const query = { ...UNLIMITED, raw: true };
  const cursor = logs.map((log) => {
    const answer = queryLogs([log], { ...query, lines: lines ?? Infinity });
    printAnswer(answer, asWritten);
    return answer.cursor;
  }).join();
  if (!follow) return;
  for await (const answer of followLogs(logs, { ...query, cursor })) printAnswer(answer, asWritten);
}

function note(text: string): void {
  warn(paint("dim", text, Deno.stderr));
}
