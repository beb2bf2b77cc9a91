// What happened to a collector over a span of time, for the charts and `collector history --since`.
import { DAY_MS, HOUR_MS } from "../../../runtime/text/durations.ts";
import type { Runtime } from "../../../runtime/types.ts";
import type { ResultState } from "../results/result.ts";
import { findFolder } from "../store.ts";
import { MAX_HISTORY_DAYS, readHours } from "./archive.ts";
import { readRuns } from "./runs.ts";
import { addTotals, roundMean, sumBy, type Totals, totalsOfRun } from "./totals.ts";

export interface StateChange {
  at: number;
  from: ResultState;
  to: ResultState;
}

export interface ValueSummary {
  name: string;
  unit: string;
  mean: number;
  min: number;
  max: number;
}

export interface RunCounts {
  runs: number;
  ok: number;
  warned: number;
  failed: number;
  mean_duration_ms: number | null;
  values: ValueSummary[];
}

/** The runs of one step of a chart, which starts `at`. */
export interface Period extends RunCounts {
  at: number;
}

export interface HistorySummary extends RunCounts {
  since: number;
  until: number;
  /** From 0 to 1. A warning passes too. */
  passing_share: number | null;
  /** It can exceed the length of `changes`, as a summed hour lists only its last few. */
  change_count: number;
  changes: StateChange[];
}

const STEPS_MS = [1, 5, 15, 60, 240].map((minutes) => minutes * 60_000);
const MAX_STEPS = 180;

function countsOf(totals: Totals | undefined): RunCounts {
  const { runs = 0, warned = 0, failed = 0, duration_ms = 0, values = [] } = totals ?? {};
  return {
    runs,
    ok: runs - warned - failed,
    warned,
    failed,
    mean_duration_ms: runs > 0 ? Math.round(duration_ms / runs) : null,
    values: values.map(([name, unit, , mean, min, max]) => {
      return { name, unit, mean: roundMean(mean), min, max };
    }),
  };
}

function changesIn(spans: Totals[]): StateChange[] {
  const states = spans.flatMap(({ states }) => states);
  return states.flatMap(([at, to], index) => {
    const from = states[index - 1]?.[1] ?? to;
    return from === to ? [] : { at, from, to };
  });
}

export class HistoryReport {
  readonly since: number;
  private readonly spans: Totals[];
  /** Those of the spans that are sums of an hour. */
  private readonly hours: Totals[];
  /** The hour or run before the first span, whose state the first may have changed. */
  private readonly before: Totals[];
  private summed?: HistorySummary;

  /** Summed runs count from the first whole hour of the span. */
  constructor(runtime: Runtime, name: string, spanMs: number, readonly until = Date.now()) {
    this.since = until - Math.min(spanMs, MAX_HISTORY_DAYS * DAY_MS);
    const folder = findFolder(runtime, name);
    const hours = folder ? readHours(folder, this.since - HOUR_MS) : [];
    const all = [...hours, ...folder ? readRuns(folder).map(totalsOfRun) : []];
    this.hours = hours.filter(({ at }) => at >= this.since);
    this.spans = all.filter(({ at }) => at >= this.since && at <= until);
    this.before = all.filter(({ at }) => at < this.since).slice(-1)
      .map((span) => ({ ...span, changes: 0, states: span.states.slice(-1) }));
  }

  /** The shortest step that suits a chart. Runs that were summed cannot be split below an hour. */
  get stepMs(): number {
    const fits = (stepMs: number) =>
      (this.until - this.since) / stepMs <= MAX_STEPS &&
      (stepMs >= HOUR_MS || this.hours.length === 0);
    return STEPS_MS.find(fits) ?? STEPS_MS.at(-1)!;
  }

  summary(): HistorySummary {
    return this.summed ??= this.sum();
  }

  private sum(): HistorySummary {
    const counts = countsOf(this.spans.length > 0 ? this.spans.reduce(addTotals) : undefined);
    const withBefore = [...this.before, ...this.spans];
    return {
      since: this.since,
      until: this.until,
      ...counts,
      passing_share: counts.runs > 0 ? 1 - counts.failed / counts.runs : null,
      change_count: withBefore.length > 0 ? withBefore.reduce(addTotals).changes : 0,
      changes: changesIn(withBefore),
    };
  }

  /** The steps that had runs, oldest first. They start at multiples of `stepMs` from `origin`. */
  periods(stepMs: number, origin = 0): Period[] {
    return sumBy(this.spans, stepMs, origin).map((sum) => ({ at: sum.at, ...countsOf(sum) }));
  }

  /** The whole span in equal steps, with null for one that had no run. */
  slots(count: number): (Period | null)[] {
    // One more, so that a run of this very moment falls in the last step.
    const stepMs = Math.ceil((this.until - this.since + 1) / count);
    const periods = new Map(this.periods(stepMs, this.since).map((period) => [period.at, period]));
    return Array.from({ length: count }, (_, index) => {
      const start = this.since + index * stepMs;
      // An hour's sum fills all of its steps, or there would be gaps where it did run.
      const hour = this.hours.find(({ at }) => at <= start && start < at + HOUR_MS);
      return periods.get(start) ?? (hour ? { at: start, ...countsOf(hour) } : null);
    });
  }
}

/** `99.95%`. It is rounded down, so that 100% means that no run failed. */
export function shareInWords(share: number): string {
  return `${Math.floor(share * 10_000 + 1e-6) / 100}%`;
}

/** A mean or an axis label with no more digits than a person can use. */
export function roundForPeople(value: number): number {
  return Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3));
}
