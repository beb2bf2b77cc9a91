// The parts that show collectors. They read what those last stored, and never run one.
import { appliesHere, listCollectors } from "../../../core/collectors/definitions.ts";
import { valueInWords } from "../../../core/collectors/results/result.ts";
import { readOutput } from "../../../core/collectors/store.ts";
import { type CollectorSummary, summarize, verdictOf } from "../../../core/collectors/summary.ts";
import type { Mask } from "../../../core/redact/masker.ts";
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

/** `mask` hides secrets from a viewer. */
type MaskedContext = PartContext & { mask: Mask };

function outputOf({ runtime, mask }: MaskedContext, name: string) {
  const { stdout, stderr } = readOutput(runtime, name);
  return { stdout: mask(stdout), stderr: mask(stderr) };
}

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

function afterFirstRun(context: MaskedContext, query: PartQuery): CollectorSummary {
  const summary = summaryOf(context, query);
  if (summary.state === "missing") throw new UserError(`${summary.name} has not run yet.`);
  return summary;
}

function jsonOf(context: MaskedContext, query: PartQuery): unknown {
  const { name } = afterFirstRun(context, query);
  return jsonAt(name, outputOf(context, name).stdout, query.path);
}

function stateOf(summary: CollectorSummary, mask: Mask) {
  const { name, state, message } = summary;
  return {
    name,
    message: mask(message),
    href: collectorUrl(name),
    state: state === "missing" ? "idle" : state,
    verdict: verdictOf(summary),
  };
}

export function state(context: MaskedContext, query: PartQuery) {
  return stateOf(summaryOf(context, query), context.mask);
}

export function collectors({ runtime, config, mask }: MaskedContext) {
  const all = listCollectors(runtime, config).filter((each) => appliesHere(runtime, each));
  return { states: all.map((each) => stateOf(summarize(runtime, each, 1), mask)) };
}

/** The value of that name, or the place in its JSON. With no name: its first value, or first line. */
export function value(context: MaskedContext, query: PartQuery) {
  const { name, values, message } = afterFirstRun(context, query);
  const measured = values.find((each) => !query.path || each.name === query.path);
  if (measured) return { text: valueInWords(measured) };
  if (query.path) return { text: cellText(jsonOf(context, query)) };
  return { text: context.mask(message) || outputHeadline(outputOf(context, name), "ok") || "–" };
}

/** One of its values as a line. A collector that measures nothing gets a bar per run. */
export function chart(context: MaskedContext, query: PartQuery) {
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

export function output(context: MaskedContext, query: PartQuery) {
  const { name, state } = afterFirstRun(context, query);
  const { stdout, stderr } = outputOf(context, name);
  const streams = state === "error" ? [stdout, stderr] : [stdout];
  const all = streams.map((text) => text.trimEnd()).filter(Boolean).join("\n");
  const cut = all.length - MAX_OUTPUT_LENGTH;
  const text = cut > 0 ? `[${cut} earlier characters left out]\n${all.slice(cut)}` : all;
  if (!text) throw new UserError(`${name} printed nothing.`);
  return { name, text: withoutTerminalCodes(text) };
}

export function table(context: MaskedContext, query: PartQuery) {
  const model = tableOf(jsonOf(context, query));
  if (model.rows.length === 0) throw new UserError(`${query.name} printed no rows.`);
  return { name: query.name, ...model };
}
