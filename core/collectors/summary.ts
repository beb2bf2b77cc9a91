// A collector at a glance, for the overview, `dashboard status` and the metrics.
import type { Runtime } from "../../runtime/types.ts";
import { type Collector, isDisabled, scheduleOf } from "./definitions.ts";
import { type CollectorStatus, type HistoryEntry, readHistory, readStatus } from "./store.ts";

/** `missing` until a run has ended. */
export type RunState = "ok" | "error" | "missing";

export interface CollectorSummary {
  name: string;
  state: RunState;
  disabled: boolean;
  /** A run is active now. */
  running: boolean;
  schedule: string;
  exitCode: number | null;
  timedOut: boolean;
  /** Times are epoch milliseconds. */
  lastRunAt: number | null;
  lastSuccessAt: number | null;
  durationMs: number | null;
  /** What the last run printed, if that was one number. */
  value: number | null;
  /** Oldest first. */
  recent: HistoryEntry[];
}

export function stateOf(status: CollectorStatus | null): RunState {
  if (typeof status?.last_exit_code !== "number") return "missing";
  return status.last_exit_code === 0 ? "ok" : "error";
}

export function epochMsOf(timestamp: string | null | undefined): number | null {
  return Date.parse(timestamp ?? "") || null;
}

export function summarize(runtime: Runtime, collector: Collector, runs = 30): CollectorSummary {
  const status = readStatus(runtime, collector.name);
  const recent = readHistory(runtime, collector.name, runs);
  const last = recent.at(-1);
  return {
    name: collector.name,
    state: stateOf(status),
    disabled: isDisabled(collector),
    running: Boolean(status?.running),
    schedule: scheduleOf(collector),
    exitCode: status?.last_exit_code ?? null,
    timedOut: Boolean(status?.timed_out),
    lastRunAt: last?.at ?? epochMsOf(status?.last_run),
    lastSuccessAt: epochMsOf(status?.last_success_at),
    durationMs: last?.duration_ms ?? null,
    value: last?.value ?? null,
    recent,
  };
}
