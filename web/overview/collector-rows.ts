// One collector as the overview shows it.
import { type Collector, HOUSEKEEPER } from "../../core/collectors/definitions.ts";
import { type CollectorSummary, type Loop, PRINTED_VALUE } from "../../core/collectors/mod.ts";
import type { Indicator } from "../../core/indicators/mod.ts";
import type { Mask } from "../../core/redact/masker.ts";
import { maskCredentials } from "../../core/redact/secrets.ts";
import type { CollectorState } from "../../core/snapshot/collectors.ts";
import { spanInWords } from "../../runtime/text/durations.ts";
import { sizeScale } from "../../runtime/text/words.ts";
import { editActions } from "../collectors/actions.ts";
import { historyUrl } from "../collectors/addresses.ts";
import { badgeOf } from "../collectors/badge.ts";
import type { WebContext } from "../context.ts";
import { collectorUrl, OVERVIEW } from "../layout/built-in-views.ts";
import { moment } from "../layout/moment.ts";
import { hasAccess } from "../route.ts";
import { runBars, valueLine } from "./charts.ts";
import { headlineOf, outputAndLog } from "./output.ts";

const CHARTED_RUNS = 30;
export const CHARTED_VALUES = 60;

function scheduleText({ interval, cron }: Collector, { schedule }: CollectorSummary): string {
  if (schedule === "cron") return `cron ${cron}`;
  if (schedule === "files") return "when files change";
  const seconds = Number(interval);
  return schedule === "interval" && seconds > 0 ? `every ${spanInWords(seconds * 1000)}` : schedule;
}

/** Why no run is planned. */
function idleReason({ disabled, schedule }: CollectorSummary, loop?: Loop): string {
  if (loop) return schedule === "files" ? "on change" : "never";
  if (disabled) return "disabled";
  return schedule === "manual" ? "by hand" : "stopped";
}

function loopAction({ disabled, schedule }: CollectorSummary, loop?: Loop) {
  if (loop) return "stop";
  return disabled || schedule === "manual" ? null : "start";
}

/** The first value. The collector's own page charts them all. */
function readingOf({ value, recent }: CollectorSummary) {
  const latest = recent.findLast((run) => run.values.length > 0)?.values[0];
  // One failed run should not make the chart vanish.
  if (!latest || (value === null && recent.at(-1)!.ok)) return null;
  const { name, unit } = latest;
  const values = recent.flatMap((run) => run.values.find((it) => it.name === name)?.value ?? []);
  const line = valueLine(values);
  const reading = { value, unit, name: name === PRINTED_VALUE ? "" : name, ...line };
  if (unit !== "B") return reading;
  const { unit: larger, convert } = sizeScale(line.highest);
  const range = { lowest: convert(line.lowest), highest: convert(line.highest) };
  return { ...reading, ...range, value: value && convert(value), unit: larger };
}

function definitionOf({ command, code, check }: Collector): string {
  return maskCredentials(command || code || (check ? JSON.stringify(check) : ""));
}

function detailsOf(c: WebContext, collector: Collector, summary: CollectorSummary, mask: Mask) {
  return {
    ...outputAndLog(c.get("runtime"), collector.name, mask),
    definition: hasAccess(c, "helper") ? definitionOf(collector) : "",
    lastSuccess: moment(summary.lastSuccessAt),
    notifyError: summary.notifyError && mask(summary.notifyError),
    actions: editActions(c, collector),
  };
}

function noteOf(
  c: WebContext,
  collector: Collector,
  summary: CollectorSummary,
  mask: Mask,
): string {
  const isTidying = collector.name === HOUSEKEEPER && !definitionOf(collector);
  if (isTidying && summary.state !== "error") return "Rotates logs and removes stale state";
  const message = summary.message ? mask(summary.message) : headlineOf(c, summary, mask);
  return [summary.pending, message].filter(Boolean).join("; ");
}

export function collectorRow(
  c: WebContext,
  summary: CollectorState,
  mask: Mask,
  indicator?: Indicator,
) {
  const { name, collector, loop } = summary;
  const isOpen = c.req.query("collector") === name;
  return {
    ...badgeOf(summary),
    name,
    id: `collector-${encodeURIComponent(name.toWellFormed())}`,
    label: indicator?.label ?? name,
    icon: indicator?.icon ?? "",
    href: isOpen ? OVERVIEW : collectorUrl(name),
    historyUrl: historyUrl(name),
    note: noteOf(c, collector, summary, mask),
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
    details: isOpen ? detailsOf(c, collector, summary, mask) : null,
  };
}

export type CollectorRow = ReturnType<typeof collectorRow>;
