import { messageOf, UserError } from "../../runtime/errors.ts";
import { ExactNumber } from "./exact-json.ts";
import { isStackOverflow } from "./limits.ts";
import { mapScalars } from "./values.ts";

const DIGITS_IN_A_DOUBLE = 15;

/** Big integers become bigints. A long decimal keeps its digits until it is computed with. */
function forScript(scalar: unknown): unknown {
  if (!(scalar instanceof ExactNumber)) return scalar;
  const number = Number(scalar);
  if (scalar.isInteger && !Number.isSafeInteger(number)) return BigInt(scalar.text);
  const digits = scalar.text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  const isInRange = Number.isFinite(number) && (number !== 0 || digits === "");
  return isInRange && digits.length <= DIGITS_IN_A_DOUBLE ? number : scalar;
}

function toData(result: unknown): unknown {
  if (typeof result === "function") throw new Error("it gives a function; call it with ()");
  if (typeof result !== "object" || result === null) return result ?? null;
  if (result instanceof ExactNumber) return result;
  if (result instanceof Date) return result.toISOString();
  if (Symbol.iterator in result && !(result instanceof Map)) {
    return Array.from(result as Iterable<unknown>, toData);
  }
  const entries = result instanceof Map ? [...result] : Object.entries(result);
  return Object.fromEntries(entries.map(([key, value]) => [key, toData(value)]));
}

function failure(error: unknown): UserError {
  const problem = isStackOverflow(error) ? "it, or its result, has no end" : messageOf(error);
  const nextStep = problem.includes("BigInt")
    ? "An integer beyond 2^53 is a bigint: write 1n for 1, or use Number(...) to round it."
    : "$d is the document. A Perl expression needs ->, @$d, %$d, @{ or %{.";
  return new UserError(`Cannot evaluate the JavaScript expression: ${problem}.`, nextStep);
}

/** The value of a JavaScript expression over `$d`; undefined if it has none. */
export function evaluateJavaScript(expression: string, document: unknown): unknown {
  try {
    const evaluate = new Function("$d", `"use strict"; return (${expression}\n);`);
    const result = evaluate(mapScalars(document, forScript));
    return result === undefined ? undefined : toData(result);
  } catch (error) {
    throw failure(error);
  }
}
