// The helpers of translated templates that do not need the render's state.
import { Exception } from "./exception.ts";
import { entriesOf, hashOf } from "./hashes.ts";
import { LIMITS } from "./limits.ts";
import { joinTexts, type Text } from "./marked-text.ts";
import { isHash, toText } from "./values.ts";

export { STOP } from "./exception.ts";
export { datePlugin } from "./library/date.ts";
export { Loop, loopItems } from "./loop.ts";
export { range } from "./operators.ts";
export { isTrue } from "./values.ts";

export function interpolate(parts: unknown[]): Text {
  return joinTexts(parts.map(toText));
}

export function checkRound(round: number): void {
  if (round <= LIMITS.whileRounds) return;
  throw new Error(`the WHILE loop ran more than ${LIMITS.whileRounds} times`);
}

/** With several arguments, `error.info` holds them by position, by name, and as `args`. */
export function thrown(type: unknown, args: unknown[]): Exception {
  if (type instanceof Exception) return type;
  if (args.length === 0) return new Exception("undef", type);
  if (args.length === 1) return new Exception(toText(type), args[0]);
  const last = args.at(-1);
  const listed = isHash(last) ? args.slice(0, -1) : args;
  const named = isHash(last) ? entriesOf(last) : [];
  const placed = listed.map((arg, index): [Text, unknown] => [String(index), arg]);
  return new Exception(toText(type), hashOf([["args", listed], ...placed, ...named]));
}
