// The parts that show collectors. They read what those last stored, and never run one.
import { appliesHere, listCollectors } from "../../../core/collectors/definitions.ts";
import { valueInWords } from "../../../core/collectors/results/result.ts";
import { readOutput } from "../../../core/collectors/store.ts";
import { type CollectorSummary, summarize, verdictOf } from "../../../core/collectors/summary.ts";
import { UserError } from "../../../runtime/errors.ts";
import { withoutTerminalCodes } from "../../../runtime/text/printable.ts";
import { nearestNames } from "../../../runtime/text/suggest.ts";
import { collectorUrl } from "../../layout/built-in-views.ts";
import { runBars, valueLine } from "../../overview/charts.ts";
import { outputHeadline } from "../../../core/snapshot/collectors.ts";
import type { PartContext, PartQuery } from "./fill.ts";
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

function stateOf(summary: CollectorSummary) {
  const { name, state, message } = summary;
  return {
    name,
    message,
    href: collectorUrl(name),
    state: state === "missing" ? "idle" : state,
    verdict: verdictOf(summary),
  };
}

export function state(context: PartContext, query: PartQuery) {
  return stateOf(summaryOf(context, query));
}

export function collectors({ runtime, config }: PartContext) {
  const all = listCollectors(runtime, config).filter((each) => appliesHere(runtime, each));
  return { states: all.map((each) => stateOf(summarize(runtime, each, 1))) };
}

/** The value of that name, or the place in its JSON. With no name: its first value, or first line. */
export function value(context: PartContext, query: PartQuery) {
  const { name, values, message } = afterFirstRun(context, query);
  const measured = values.find((each) => !query.path || each.name === query.path);
  if (measured) return { text: valueInWords(measured) };
  if (query.path) return { text: cellText(jsonOf(context, query)) };
  return { text: message || outputHeadline(readOutput(context.runtime, name), "ok") || "–" };
}

/** One of its values as a line. A collector that measures nothing gets a bar per run. */
export function chart(context: PartContext, query: PartQuery) {
  const { name, values, recent } = afterFirstRun(context, query);
  const all = recent.flatMap((run) => run.values);
  const wanted = query.path ?? (values[0] ?? all[0])?.name;
  const series = all.filter((each) => each.name === wanted);
  if (series.length === 0 && query.path) throw new UserError(`${name} has no value "${wanted}".`);
  if (series.length === 0) return { name, bars: runBars(recent, CHARTED_RUNS) };
  const latest = values.find((each) => each.name === wanted);
  return {
    name: query.path ? `${name}: ${wanted}` : name,
    value: latest && valueInWords(latest),
    reading: valueLine(series.map(({ value }) => value)),
  };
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
