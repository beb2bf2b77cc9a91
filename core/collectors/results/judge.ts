// What a run's exit code and output mean, by the collector's format and thresholds.
import { withoutTerminalCodes } from "../../../runtime/text/printable.ts";
import type { Collector } from "../definitions.ts";
import type { Outcome } from "../../checks/run.ts";
import { readJsonResult } from "./json.ts";
import { readNagios } from "./nagios.ts";
import { NUMBER, PRINTED_VALUE, type Result, type Value, valueInWords } from "./result.ts";

const MAX_VALUES = 50;
const MAX_NAME_LENGTH = 100;
const MAX_MESSAGE_LENGTH = 500;
const MAX_NUMBER_LENGTH = 100;

const FORMATS = { nagios: readNagios, json: readJsonResult };

/** The worst come first. */
const THRESHOLDS = [
  { key: "fail_above", state: "error", side: "above" },
  { key: "fail_below", state: "error", side: "below" },
  { key: "warn_above", state: "warn", side: "above" },
  { key: "warn_below", state: "warn", side: "below" },
] as const;

const NUMBER_WITH_UNIT = new RegExp(`^(${NUMBER}) ?(%|[\\p{L}°/]*)$`, "u");

function thresholdsOf(collector: Collector) {
  return THRESHOLDS.flatMap((threshold) => {
    const limit = collector[threshold.key] ?? null;
    return limit === null ? [] : { ...threshold, limit: Number(limit) };
  });
}

/** Whether its result can be other than what its exit code says. */
export function isJudged(collector: Collector): boolean {
  return Boolean(collector.format) || thresholdsOf(collector).length > 0;
}

/** Only a collector that is known to print a number may print a unit too, as in `85%`. */
function printedValue({ stdout, unit }: Outcome, mayHaveUnit: boolean): Value[] {
  const match = stdout.length < MAX_NUMBER_LENGTH && NUMBER_WITH_UNIT.exec(stdout.trim());
  if (!match || (match[2] && !mayHaveUnit)) return [];
  return [{ name: PRINTED_VALUE, value: Number(match[1]), unit: unit ?? match[2] }];
}

function read(collector: Collector, outcome: Outcome): Result {
  const { code, stdout, reason = "" } = outcome;
  if (collector.format && !reason) return FORMATS[collector.format](code, stdout);
  const values = printedValue(outcome, isJudged(collector));
  return { state: code === 0 ? "ok" : "error", message: reason, values };
}

/** Thresholds judge the first value, and can only make a result worse. */
function withThresholds(collector: Collector, result: Result): Result {
  const thresholds = thresholdsOf(collector);
  if (thresholds.length === 0 || result.state === "error") return result;
  const [first] = result.values;
  if (!first) {
    const message = `It printed no number to compare with ${thresholds[0].key}.`;
    return { ...result, state: "error", message };
  }
  const crossed = thresholds.find(({ side, limit }) => {
    return side === "above" ? first.value > limit : first.value < limit;
  });
  if (!crossed) return result;
  const { state, side, key, limit } = crossed;
  return { ...result, state, message: `${valueInWords(first)} is ${side} ${limit} (${key})` };
}

/** Values are stored with every run, so their number and size are bounded. */
function bounded(values: Value[]): Value[] {
  const byName = new Map<string, Value>();
  for (const { name: fullName, value, unit } of values) {
    const name = fullName.slice(0, MAX_NAME_LENGTH);
    if (!Number.isFinite(value) || byName.has(name)) continue;
    byName.set(name, { name, value, unit: unit.slice(0, MAX_NAME_LENGTH) });
  }
  return [...byName.values()].slice(0, MAX_VALUES);
}

export function oneLine(text: string): string {
  const [first] = text.trim().split("\n", 1);
  const line = withoutTerminalCodes(first).trim();
  if (line.length <= MAX_MESSAGE_LENGTH) return line;
  // Between words, since half a secret would no longer be masked.
  return `${line.slice(0, line.lastIndexOf(" ", MAX_MESSAGE_LENGTH - 2) + 1)}…`;
}

export function judge(collector: Collector, outcome: Outcome): Result {
  const { state, message, values } = read(collector, outcome);
  return withThresholds(collector, { state, message: oneLine(message), values: bounded(values) });
}
