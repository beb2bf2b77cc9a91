// The sums of the runs in a span of time.
import * as v from "valibot";
import type { ResultState } from "../results/result.ts";
import type { HistoryEntry } from "./runs.ts";

/** A collector that flips at every run must not fill the disk, so the rest is only counted. */
const MAX_LISTED_STATES = 6;
const MEAN_DIGITS = 7;

const number = v.number();
const name = v.string();

export const totalsSchema = v.object({
  /** The start of the span, in epoch milliseconds. */
  at: number,
  runs: number,
  warned: number,
  failed: number,
  /** Of all its runs together. */
  duration_ms: number,
  /** How often the state changed within the span. */
  changes: number,
  /** When each state began: the first run's, then those of the latest changes. */
  states: v.pipe(v.array(v.tuple([number, v.picklist(["ok", "warn", "error"])])), v.nonEmpty()),
  /** Name, unit, count, mean, lowest and highest. */
  values: v.array(v.tuple([name, name, number, number, number, number])),
});

export type Totals = v.InferOutput<typeof totalsSchema>;
type ValueTotals = Totals["values"][number];

export function totalsOfRun({ at, result, state, duration_ms, values }: HistoryEntry): Totals {
  return {
    at,
    runs: 1,
    warned: Number(result === "warn"),
    failed: Number(result === "error"),
    duration_ms,
    changes: 0,
    states: [[at, state]],
    values: values.map(({ name, unit, value }) => [name, unit, 1, value, value, value]),
  };
}

function addValue(earlier: ValueTotals | undefined, later: ValueTotals): ValueTotals {
  if (!earlier) return later;
  const [, , oldCount, oldMean, oldLowest, oldHighest] = earlier;
  const [name, unit, newCount, newMean, newLowest, newHighest] = later;
  const count = oldCount + newCount;
  const mean = oldMean * (oldCount / count) + newMean * (newCount / count);
  const [lowest, highest] = [Math.min(oldLowest, newLowest), Math.max(oldHighest, newHighest)];
  return [name, unit, count, mean, lowest, highest];
}

export function lastState({ states }: Totals): ResultState {
  return states.at(-1)![1];
}

export function addTotals(earlier: Totals, later: Totals): Totals {
  const hasChanged = lastState(earlier) !== later.states[0][1];
  const [first, ...changes] = [...earlier.states, ...later.states.slice(hasChanged ? 0 : 1)];
  const values = new Map(earlier.values.map((value) => [value[0], value]));
  for (const value of later.values) values.set(value[0], addValue(values.get(value[0]), value));
  return {
    at: earlier.at,
    runs: earlier.runs + later.runs,
    warned: earlier.warned + later.warned,
    failed: earlier.failed + later.failed,
    duration_ms: earlier.duration_ms + later.duration_ms,
    changes: earlier.changes + later.changes + Number(hasChanged),
    states: [first, ...changes.slice(1 - MAX_LISTED_STATES)],
    values: [...values.values()],
  };
}

export function roundMean(mean: number): number {
  return Number.isInteger(mean) ? mean : Number(mean.toPrecision(MEAN_DIGITS));
}

/** Sums spans into longer ones, which start at multiples of `stepMs` from `origin`. */
export function sumBy(spans: Totals[], stepMs: number, origin = 0): Totals[] {
  const sums = new Map<number, Totals>();
  for (const span of spans) {
    const at = origin + Math.floor((span.at - origin) / stepMs) * stepMs;
    const earlier = sums.get(at);
    sums.set(at, earlier ? addTotals(earlier, span) : { ...span, at });
  }
  return [...sums.values()].sort((a, b) => a.at - b.at).map((sum) => ({
    ...sum,
    values: sum.values.map(([name, unit, count, mean, lowest, highest]) => {
      return [name, unit, count, roundMean(mean), lowest, highest];
    }),
  }));
}
