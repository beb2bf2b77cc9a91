// The parts that show one collector. They read what it last stored, and never run it.
import { listCollectors } from "../../../core/collectors/definitions.ts";
import { type CollectorSummary, readOutput, summarize } from "../../../core/collectors/mod.ts";
import { UserError } from "../../../runtime/errors.ts";
import { withoutTerminalCodes } from "../../../runtime/text/printable.ts";
import { nearestNames } from "../../../runtime/text/suggest.ts";
import { collectorUrl } from "../../layout/built-in-views.ts";
import { runBars, valueLine } from "../../overview/charts.ts";
import { firstLine } from "../../overview/output.ts";
import type { PartContext, PartQuery } from "./context.ts";
import { cellText, jsonAt, tableOf } from "./json.ts";

const CHARTED_RUNS = 60;
const MAX_OUTPUT_LENGTH = 20_000;

function summaryOf({ runtime, config }: PartContext, { kind, name }: PartQuery): CollectorSummary {
  if (!name) throw new UserError(`Name a collector, as in dashboard.${kind}('load').`);
  const collectors = listCollectors(runtime, config);
  const collector = collectors.find((each) => each.name === name);
  if (collector) return summarize(runtime, collector, CHARTED_RUNS);
  const [nearest] = nearestNames(name, collectors.map((each) => each.name));
  throw new UserError(
    `There is no collector "${name}".`,
    nearest ? `Did you mean ${nearest}?` : `Add it: dashboard collector add ${name} --command …`,
  );
}

function afterFirstRun(context: PartContext, query: PartQuery): CollectorSummary {
  const summary = summaryOf(context, query);
  if (summary.state === "missing") throw new UserError(`${summary.name} has not run yet.`);
  return summary;
}

function jsonOf(context: PartContext, query: PartQuery): unknown {
  const { name } = afterFirstRun(context, query);
  return jsonAt(name, readOutput(context.runtime, name).stdout, query.path);
}

export function state(context: PartContext, query: PartQuery) {
  const { name, state, timedOut, exitCode } = summaryOf(context, query);
  const link = { name, href: collectorUrl(name) };
  if (state === "missing") return { ...link, state: "idle", verdict: "not run" };
  if (state === "ok") return { ...link, state, verdict: "ok" };
  return { ...link, state, verdict: timedOut ? "timed out" : `exit ${exitCode}` };
}

/** A place in its JSON; or else its number, or the first line that it printed. */
export function value(context: PartContext, query: PartQuery) {
  if (query.path) return { text: cellText(jsonOf(context, query)) };
  const { name, value } = afterFirstRun(context, query);
  return { text: value ?? (firstLine(readOutput(context.runtime, name).stdout) || "–") };
}

/** Its numbers as a line. One that prints no numbers gets a bar per run. */
export function chart(context: PartContext, query: PartQuery) {
  const { name, value, recent } = afterFirstRun(context, query);
  const values = recent.flatMap((run) => run.value ?? []);
  if (values.length === 0) return { name, bars: runBars(recent, CHARTED_RUNS) };
  return { name, value, reading: valueLine(values) };
}

export function output(context: PartContext, query: PartQuery) {
  const { name, state } = afterFirstRun(context, query);
  const { stdout, stderr } = readOutput(context.runtime, name);
  const streams = state === "error" ? [stdout, stderr] : [stdout];
  const all = streams.map((text) => text.trimEnd()).filter(Boolean).join("\n");
  const cut = all.length - MAX_OUTPUT_LENGTH;
  const text = cut > 0 ? `[${cut} earlier characters left out]\n${all.slice(cut)}` : all;
  if (!text) throw new UserError(`${name} printed nothing.`);
  return { name, text: withoutTerminalCodes(text) };
}

export function table(context: PartContext, query: PartQuery) {
  const model = tableOf(jsonOf(context, query));
  if (model.rows.length === 0) throw new UserError(`${query.name} printed no rows.`);
  return { name: query.name, ...model };
}
