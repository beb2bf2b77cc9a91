// A result that a collector prints as `{state, message, values}`.
import { messageOf, UserError } from "../../../runtime/errors.ts";
import { isObject, ownValue } from "../../../runtime/json.ts";
import type { Result, ResultState, Value } from "./result.ts";

const STATES: Record<string, ResultState> = {
  ok: "ok",
  warn: "warn",
  warning: "warn",
  error: "error",
  fail: "error",
  critical: "error",
};

function parseReport(stdout: string) {
  try {
    const report: unknown = JSON.parse(stdout.trim());
    if (isObject(report)) return report;
    throw new Error("it is not an object");
  } catch (error) {
    throw new UserError(`"format": "json" needs a JSON object on stdout: ${messageOf(error)}`);
  }
}

function stateFrom(word: unknown): ResultState {
  const state = ownValue(STATES, String(word ?? "ok").trim().toLowerCase());
  if (state) return state;
  throw new UserError(`"state" must be ok, warn or error, not ${JSON.stringify(word)}.`);
}

/** `item` is a number, or an object with `value` and `unit`. Null stands for no measurement. */
function valueFrom(name: string, item: unknown): Value[] {
  const { value, unit } = isObject(item) ? item : { value: item, unit: "" };
  if (value === null) return [];
  const number = typeof value === "string" && value.trim() !== "" ? Number(value) : value;
  if (typeof number === "number" && Number.isFinite(number)) {
    return [{ name, value: number, unit: String(unit ?? "") }];
  }
  throw new UserError(`The value "${name}" must be a number, not ${JSON.stringify(value)}.`);
}

function valuesFrom(values: unknown): Value[] {
  if (isObject(values)) return Object.entries(values).flatMap((entry) => valueFrom(...entry));
  if (Array.isArray(values) && values.every((item) => typeof item?.name === "string")) {
    return values.flatMap((item) => valueFrom(item.name, item));
  }
  throw new UserError('"values" must be an object of numbers, or a list of {name, value, unit}.');
}

/** Output that cannot be read is a failure that says why. */
export function readJsonResult(code: number, stdout: string): Result {
  try {
    const report = parseReport(stdout);
    const state = stateFrom(report.state);
    return {
      state: state === "ok" && code !== 0 ? "error" : state,
      message: String(report.message ?? ""),
      values: valuesFrom(report.values ?? {}),
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    // A program that has crashed says more on stderr than we can.
    return { state: "error", message: code === 0 ? error.message : "", values: [] };
  }
}
