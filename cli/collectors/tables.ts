// Collectors for a terminal.
import {
  type CollectorStatus,
  epochMsOf,
  type HistoryEntry,
  type RunState,
  stateOf,
} from "../../core/collectors/mod.ts";
import { spanInWords, timeInWords } from "../../runtime/text/durations.ts";
import { localClock } from "../../runtime/time.ts";
import { Styled, type Table } from "../frame/table.ts";

export function stateCell(state: RunState, exitCode: number | null, timedOut: boolean): Styled {
  if (state === "missing") return new Styled("dim", "· not run");
  if (state === "ok") return new Styled("green", "✓ ok");
  return new Styled("red", timedOut ? "✗ timed out" : `✗ exit ${exitCode}`);
}

export function timeCell(time: number | null): string | null {
  return time === null ? null : timeInWords(time, Date.now());
}

export function statusTable(statuses: CollectorStatus[]): Table {
  return {
    head: ["Collector", "State", "Last run", "Last success", "Schedule", "Active runs"],
    rows: statuses.map((status) => [
      status.name,
      stateCell(stateOf(status), status.last_exit_code, Boolean(status.timed_out)),
      timeCell(epochMsOf(status.last_run)),
      timeCell(epochMsOf(status.last_success_at)),
      status.schedule,
      status.active_runs,
    ]),
    empty: "Nothing has run yet. See the collectors with: dashboard status",
  };
}

export function historyTable(history: HistoryEntry[]): Table {
  return {
    head: ["Ended", "State", "Took", "Value"],
    rows: history.map(({ at, ok, exit_code, timed_out, duration_ms, value }) => [
      localClock(new Date(at)),
      stateCell(ok ? "ok" : "error", exit_code, timed_out),
      spanInWords(duration_ms),
      value,
    ]),
    empty: "It has not run yet.",
  };
}
