// The recent runs, one JSON line each, in a file and its older part.
import { readOwnTextOrNull } from "../../../runtime/files/read.ts";
import { readRotated } from "../../../runtime/files/rotating.ts";
import { join } from "../../../runtime/path.ts";
import { isResultState, PRINTED_VALUE, type ResultState, type Value } from "../results/result.ts";

/** At least this many runs are kept whole. */
export const HISTORY_LENGTH = 200;

/** One finished run. */
export interface HistoryEntry {
  /** When it ended, in epoch milliseconds. */
  at: number;
  duration_ms: number;
  /** Null for a result that was overdue. */
  exit_code: number | null;
  /** A warning passes too. */
  ok: boolean;
  timed_out: boolean;
  /** The first of `values`. */
  value: number | null;
  values: Value[];
  /** The run's own result. */
  result: ResultState;
  /** The collector's state afterwards, which `fail_after` and `recover_after` can hold back. */
  state: ResultState;
}

export type NewRun = Omit<HistoryEntry, "ok" | "value">;

/** A line leaves out what follows from its other keys, as lines from before `warn` do. */
interface Line extends Omit<HistoryEntry, "values" | "result" | "state"> {
  values?: [name: string, value: number, unit: string][];
  result?: ResultState;
  state?: ResultState;
}

export function runsFile(folder: string): string {
  return join(folder, "history");
}

export function formatRun({ at, values, result, state, ...rest }: NewRun): string {
  const isPlain = values.every(({ name, unit }) => name === PRINTED_VALUE && unit === "");
  const line: Line = {
    at,
    ...rest,
    ok: result !== "error",
    value: values[0]?.value ?? null,
    values: isPlain ? undefined : values.map(({ name, value, unit }) => [name, value, unit]),
    result: result === "warn" ? result : undefined,
    state: state === result ? undefined : state,
  };
  return `${JSON.stringify(line)}\n`;
}

function entryFrom(line: Line): HistoryEntry {
  const result = line.result === "warn" ? "warn" : line.ok ? "ok" : "error";
  const printed: Line["values"] = line.value === null ? [] : [[PRINTED_VALUE, line.value, ""]];
  const values = (line.values ?? printed).map(([name, value, unit]) => ({ name, value, unit }));
  return { ...line, values, result, state: isResultState(line.state) ? line.state : result };
}

function parseLine(text: string): HistoryEntry[] {
  try {
    // A line that was torn has the next entry right behind it.
    const line = JSON.parse(text.slice(Math.max(0, text.lastIndexOf('{"at":'))));
    return typeof line.at === "number" ? [entryFrom(line)] : [];
  } catch {
    return [];
  }
}

/** The last `most` runs that are kept whole, oldest first. */
export function readRuns(folder: string, most = Infinity): HistoryEntry[] {
  if (most === 0) return [];
  return readRotated(runsFile(folder)).trimEnd().split("\n").slice(-most).flatMap(parseLine);
}

export function readRunsIn(file: string): HistoryEntry[] {
  return (readOwnTextOrNull(file) ?? "").trimEnd().split("\n").flatMap(parseLine);
}
