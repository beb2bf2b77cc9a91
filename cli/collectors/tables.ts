// Collectors for a terminal.
import type { HistoryEntry } from "../../core/collectors/history/runs.ts";
import { type Value, valueInWords } from "../../core/collectors/results/result.ts";
import { type CollectorStatus, type RunState, stateOf } from "../../core/collectors/store.ts";
import { epochMsOf, type Verdict, verdictOf } from "../../core/collectors/summary.ts";
import { spanInWords, timeInWords } from "../../runtime/text/durations.ts";
import { localClock } from "../../runtime/time.ts";
import type { Style } from "../frame/output.ts";
import { Styled, type Table } from "../frame/table.ts";

const BARS = "▁▂▃▄▅▆▇█";

/** Each state has a mark as well as a colour. */
export const STATE_LOOKS: Record<RunState, { style: Style; mark: string }> = {
  missing: { style: "dim", mark: "·" },
  ok: { style: "green", mark: "✓" },
  warn: { style: "yellow", mark: "!" },
  error: { style: "red", mark: "✗" },
};

export function stateWord(state: RunState, word: string = state): Styled {
  const { style, mark } = STATE_LOOKS[state];
  return new Styled(style, `${mark} ${word}`);
}

export function stateCell(verdict: Verdict): Styled {
  return stateWord(verdict.state, verdictOf(verdict));
}

export function timeCell(time: number | null): string | null {
  return time === null ? null : timeInWords(time, Date.now());
}

/** One bar per value, from the lowest to the highest. Null gives a blank. */
export function sparkline(values: (number | null)[]): string {
  const numbers = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  const bar = (value: number) => BARS[Math.round((value - low) / (high - low) * 7) || 0];
  return values.map((value) => value === null ? " " : bar(value)).join("");
}

/** `12 ms`, or `load1 0.4, load5 0.3` where there are several. */
export function valuesText(values: Value[]): string | null {
  if (values.length === 1) return valueInWords(values[0]);
  return values.map((it) => `${it.name} ${valueInWords(it)}`).join(", ") || null;
}

export function statusTable(statuses: CollectorStatus[]): Table {
  return {
    head: ["Collector", "State", "Last run", "Last success", "Schedule", "Active runs"],
    rows: statuses.map((status) => [
      status.name,
      stateCell({
        state: stateOf(status),
        exitCode: status.last_exit_code,
        timedOut: Boolean(status.timed_out),
        overdue: status.overdue,
      }),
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
    rows: history.map(({ at, result, exit_code, timed_out, duration_ms, values }) => [
      localClock(new Date(at)),
      stateCell({ state: result, exitCode: exit_code, timedOut: timed_out }),
      spanInWords(duration_ms),
      valuesText(values),
    ]),
    empty: "It has not run yet.",
  };
}
