// A field's value as people type it, in a flag or in the form, and as the config stores it.
import { UserError } from "../../../runtime/errors.ts";
import { isObject, isOn, tryJson } from "../../../runtime/json.ts";
import { userPath } from "../../../runtime/layers/locations.ts";
import { resolveNamedPath } from "../../../runtime/layers/named-paths.ts";
import { formatDuration, parseDuration } from "../../../runtime/text/durations.ts";
import type { Runtime } from "../../../runtime/types.ts";
import type { Field } from "./fields.ts";

interface Conversion {
  /** What the text must be, for the error. */
  expected?: string;
  /** Gives nothing for text that is not valid. */
  parse(text: string, runtime: Runtime): unknown;
  /** `String` by default. */
  format?(value: unknown): string;
}

function numberLike(pattern: RegExp, expected: string): Conversion {
  return { expected, parse: (text) => pattern.test(text) ? Number(text) : undefined };
}

function jsonOrText(text: string): unknown {
  const value = tryJson(text);
  return value === undefined ? text : value;
}

/** An object as one line per key. */
function lines(separator: string, expected: string, readValue: (text: string) => unknown) {
  const writeValue = (value: unknown) =>
    typeof value === "string" && readValue(value) === value ? value : JSON.stringify(value);
  return {
    expected,
    parse(text: string) {
      const pairs = text.split("\n").filter((line) => line.trim())
        .map((line) => line.split(separator.trim()));
      if (pairs.some(([key, ...rest]) => key.trim() === "" || rest.length === 0)) return undefined;
      return Object.fromEntries(
        pairs.map(([key, ...rest]) => [key.trim(), readValue(rest.join(separator.trim()).trim())]),
      );
    },
    format: (value: unknown) =>
      Object.entries(isObject(value) ? value : {})
        .filter(([, item]) => item !== null)
        .map(([key, item]) => key + separator + writeValue(item))
        .join("\n"),
  };
}

const CONVERSIONS: Record<Field["type"], Conversion> = {
  text: { parse: (text) => text },
  script: { parse: (text) => text },
  path: { parse: (text, runtime) => userPath(runtime, text) },
  folder: {
    parse: (text, runtime) => resolveNamedPath(runtime, text) ? text : userPath(runtime, text),
  },
  number: numberLike(/^(?=.*[1-9])\d*\.?\d+$/, "a number above 0"),
  signed: numberLike(/^-?\d*\.?\d+$/, "a number"),
  count: numberLike(/^[1-9]\d*$/, "a whole number, 1 or more"),
  switch: { parse: isOn, format: (value) => isOn(value) ? "on" : "" },
  duration: {
    expected: "a number above 0, or a duration such as 30s, 5m, 2h or 1d",
    parse: (text) => parseDuration(text) || undefined,
    format: (value) => Number(value) > 0 ? formatDuration(Number(value)) : String(value),
  },
  list: { parse: (text) => /^\d+$/.test(text) ? Number(text) : text },
  headers: lines(": ", "written as Name: value", (text) => text),
  pairs: lines("=", "written as path=value", jsonOrText),
};

/** `label` is what the error calls the field. */
export function parseField(runtime: Runtime, field: Field, text: string, label: string): unknown {
  const { parse, expected } = CONVERSIONS[field.type];
  const { choices } = field;
  const value = choices && !choices.includes(text) ? undefined : parse(text, runtime);
  if (value !== undefined) return value;
  throw new UserError(`${label} must be ${choices?.join(" or ") ?? expected}, not "${text}".`);
}

export function formatField(field: Field, value: unknown): string {
  if (value === undefined || value === null) return "";
  return (CONVERSIONS[field.type].format ?? String)(value);
}
