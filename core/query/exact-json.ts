// JSON that keeps every number's digits. It uses no Deno API, so browser code can import it.
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { compareText } from "../../runtime/text/words.ts";

/** A number that a double would not print as it was written: `9007199254740993`, `1.10`. */
export class ExactNumber {
  /** `text` is a JSON number. */
  constructor(readonly text: string) {}

  get isInteger(): boolean {
    return /^-?\d+$/.test(this.text);
  }

  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }
}

/** The value of a JSON number: a plain number wherever that loses nothing. */
export function exactNumber(text: string): number | ExactNumber {
  const number = Number(text);
  return String(number) === text ? number : new ExactNumber(text);
}

/** Whether a value has keys, which an `ExactNumber` does not. */
export function isMap(value: unknown): value is JsonObject {
  return isObject(value) && !(value instanceof ExactNumber);
}

// Many digits, an exponent, a trailing zero, a tiny fraction or minus zero. A match inside a
// string only costs time.
const MAY_LOSE_DIGITS = /[\d.]{16}|\d[eE][-+\d]|\.\d*0(?!\d)|\.0{6}|-0(?![\d.])/;

function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  return typeof value === "number" && context?.source ? exactNumber(context.source) : value;
}

/** As `JSON.parse`, but gives an `ExactNumber` wherever a plain one would lose digits. */
export function parseExactJson(text: string): unknown {
  return MAY_LOSE_DIGITS.test(text) ? JSON.parse(text, keepDigits) : JSON.parse(text);
}

export interface JsonStyle {
  /** Spaces for each level, 2 by default; 0 prints one line. */
  indent?: number;
  sortKeys?: boolean;
}

function scalarJson(value: unknown): string {
  if (value instanceof ExactNumber || typeof value === "bigint") return String(value);
  // JSON has no infinity or NaN, and the usual null would lose them.
  if (typeof value === "number" && !Number.isFinite(value)) return `"${value}"`;
  return JSON.stringify(value) ?? "null";
}

/** JSON text for a value that may hold `ExactNumber`s and bigints. */
export function formatExactJson(root: unknown, { indent = 2, sortKeys }: JsonStyle = {}): string {
  const step = " ".repeat(indent);
  const colon = indent ? ": " : ":";

  function format(value: unknown, margin: string): string {
    if (!Array.isArray(value) && !isMap(value)) return scalarJson(value);
    const inner = margin + step;
    const enclose = (open: string, items: string[], close: string) =>
      items.length === 0 ? open + close : open + inner + items.join(`,${inner}`) + margin + close;
    if (Array.isArray(value)) return enclose("[", value.map((item) => format(item, inner)), "]");
    const keys = sortKeys ? Object.keys(value).sort(compareText) : Object.keys(value);
    const members = keys.map((key) => JSON.stringify(key) + colon + format(value[key], inner));
    return enclose("{", members, "}");
  }
  return format(root, indent ? "\n" : "");
}
