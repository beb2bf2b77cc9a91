// The kinds of value that config holds. Files written for the Perl program often quote their
// numbers and write 0 or 1 for a switch, so both stay valid; readers use `Number` and `isOn`.
import * as v from "valibot";
import { DURATION } from "../text/durations.ts";

export const text = v.string("text");
export const scalar = v.union([v.string(), v.number(), v.boolean()], "text or a number");
export const toggle = v.union([v.boolean(), v.number(), v.string()], "true or false");
export const textList = v.array(text, "a list");

const NOT_A_COUNT = "a number, zero or more";
export const quantity = v.union([
  v.pipe(v.number(), v.minValue(0, NOT_A_COUNT)),
  v.pipe(v.string(), v.regex(/^\d*\.?\d+$/, NOT_A_COUNT)),
], NOT_A_COUNT);

export const signedNumber = v.union([
  v.number(),
  v.pipe(v.string(), v.regex(/^-?\d*\.?\d+$/, "a number")),
], "a number");

const NOT_POSITIVE = "a whole number, 1 or more";
export const positiveInteger = v.union([
  v.pipe(v.number(), v.integer(NOT_POSITIVE), v.minValue(1, NOT_POSITIVE)),
  v.pipe(v.string(), v.regex(/^[1-9]\d*$/, NOT_POSITIVE)),
], NOT_POSITIVE);

const NOT_A_DURATION = "seconds, or a duration such as 30s, 5m, 2h or 1d";
export const duration = v.union([
  v.pipe(v.number(), v.minValue(0, NOT_A_DURATION)),
  v.pipe(v.string(), v.regex(DURATION, NOT_A_DURATION)),
], NOT_A_DURATION);

export const variables = v.record(v.string(), v.nullable(scalar), "an object");

/** With the description that editors and agents are shown. */
export function described<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.pipe(schema, v.description(description));
}

/** An optional key. */
export function setting<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return described(v.nullish(schema), description);
}

/** An object that may hold keys we do not know: they are the user's, or a skill's. */
export function section<const Entries extends v.ObjectEntries>(entries: Entries) {
  return v.looseObject(entries, "an object");
}
