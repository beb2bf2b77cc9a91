// One collector as the overview shows it.
import { type Collector, HOUSEKEEPER } from "../../core/collectors/definitions.ts";
import { type CollectorSummary, type Loop, summarize } from "../../core/collectors/mod.ts";
import type { Indicator } from "../../core/indicators/mod.ts";
import { maskCredentials } from "../../core/redact/secrets.ts";
import { spanInWords, timeInWords } from "../../runtime/text/durations.ts";
import { localClock } from "../../runtime/time.ts";
import type { WebContext } from "../context.ts";
import { collectorUrl, OVERVIEW } from "../layout/built-in-views.ts";
import { hasAccess } from "../route.ts";
import { runBars, valueLine } from "./charts.ts";
import { headlineOf, outputAndLog } from "./output.ts";

const CHARTED_RUNS = 30;
const CHARTED_VALUES = 60;

export interface Subject {
  collector: Collector;
  loop?: Loop;
  indicator?: Indicator;
}

function stateOf({ state, timedOut, exitCode }: CollectorSummary) {
  if (state === "ok") return { state: "ok", verdict: "OK" };
  if (state === "missing") return { state: "idle", verdict: "Not run" };
  return { state: "error", verdict: timedOut ? "Timed out" : `Exit ${exitCode}` };
}

function scheduleText({ interval, cron }: Collector, { schedule }: CollectorSummary): string {
  if (schedule === "cron") return `cron ${cron}`;
  const seconds = Number(interval);
  return schedule === "interval" && seconds > 0 ? `every ${spanInWords(seconds * 1000)}` : schedule;
}

function moment(at: number | null | undefined) {
  return at ? { at, text: timeInWords(at, Date.now()), exact: localClock(new Date(at)) } : null;
}

/** Why no run is planned. */
function idleReason({ disabled, schedule }: CollectorSummary, loop?: Loop): string {
  if (loop) return "never";
  if (disabled) return "disabled";
  return schedule === "manual" ? "by hand" : "stopped";
}

function loopAction({ disabled, schedule }: CollectorSummary, loop?: Loop) {
  if (loop) return "stop";
  return disabled || schedule === "manual" ? null : "start";
}

function readingOf({ value, recent }: CollectorSummary) {
  const values = recent.flatMap((run) => run.value ?? []);
  // One failed run should not make the chart vanish.
  const isNumeric = value !== null || (values.length > 0 && !recent.at(-1)!.ok);
  return isNumeric ? { value, ...valueLine(values) } : null;
}

function definitionOf({ command, code, check }: Collector): string {
  return maskCredentials(command || code || (check ? JSON.stringify(check) : ""));
}

function detailsOf(c: WebContext, collector: Collector, summary: CollectorSummary) {
  return {
    ...outputAndLog(c.get("runtime"), collector.name),
    definition: hasAccess(c, "helper") ? definitionOf(collector) : "",
    lastSuccess: moment(summary.lastSuccessAt),
  };
}

function noteOf(c: WebContext, collector: Collector, summary: CollectorSummary): string {
  const isTidying = collector.name === HOUSEKEEPER && !definitionOf(collector);
  if (isTidying && summary.state !== "error") return "Rotates logs and removes stale state";
  return headlineOf(c, summary);
}

export function collectorRow(c: WebContext, { collector, loop, indicator }: Subject) {
  const { name } = collector;
  const summary = summarize(c.get("runtime"), collector, CHARTED_VALUES);
  const isOpen = c.req.query("collector") === name;
  return {
    ...stateOf(summary),
    name,
    id: `collector-${encodeURIComponent(name.toWellFormed())}`,
    label: indicator?.label ?? name,
    icon: indicator?.icon ?? "",
    href: isOpen ? OVERVIEW : collectorUrl(name),
    note: noteOf(c, collector, summary),
    disabled: summary.disabled,
    running: summary.running,
    schedule: scheduleText(collector, summary),
    lastRun: moment(summary.lastRunAt),
    took: summary.durationMs === null ? "" : spanInWords(summary.durationMs),
    nextRun: moment(loop?.nextRunAt),
    idleReason: idleReason(summary, loop),
    loopAction: loopAction(summary, loop),
    bars: runBars(summary.recent, CHARTED_RUNS),
    reading: readingOf(summary),
    details: isOpen ? detailsOf(c, collector, summary) : null,
  };
}

export type CollectorRow = ReturnType<typeof collectorRow>;
