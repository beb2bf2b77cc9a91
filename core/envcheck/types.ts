// The nine types of variable: what each accepts, and what its rules can measure.
import { formatExactJson, parseExactJson } from "../query/exact-json.ts";

export interface Reading {
  /** What `choices` are compared with: one spelling for each value, or for each item of a list. */
  items: string[];
  /** For `min` and `max`. */
  amount?: number | bigint;
  /** For `min_length` and `max_length`. */
  length?: number;
}

interface VariableType {
  /** Completes "Must be …". */
  wanted: string;
  measures?: "amount" | "length";
  /** Null for a text that is not of this type. */
  read(text: string): Reading | null;
}

const FLOAT = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const EMAIL = /^[^\s@<>,;]+@[\p{L}\d-]+(?:\.[\p{L}\d-]+)+$/u;

const asText = (text: string): Reading => ({ items: [text], length: [...text].length });
const asAmount = (amount: number | bigint): Reading => ({ items: [String(amount)], amount });

function jsonIn(text: string): unknown {
  try {
    return parseExactJson(text);
  } catch {
    return undefined;
  }
}

export function textOf(value: unknown): string {
  return typeof value === "string" ? value : formatExactJson(value, { indent: 0 });
}

function isUrl(text: string): boolean {
  // Database URLs may start with jdbc: and list several hosts, which URL does not allow.
  const single = text.replace(/^jdbc:/, "").replace(/(:\/\/[^/?#]*),[^/?#@]*(?=[/?#]|$)/, "$1");
  if (single !== text) return isUrl(single);
  return /^(?!https?:\/\/\/)[a-z][a-z\d+.-]*:\/\/\S+$/i.test(text) && URL.canParse(text);
}

function readBool(text: string): Reading | null {
  if (/^(?:true|1|yes|on)$/i.test(text)) return { items: ["true"] };
  return /^(?:false|0|no|off)$/i.test(text) ? { items: ["false"] } : null;
}

function readList(text: string): Reading | null {
  // An IPv6 address in brackets can start a list of hosts.
  const isJson = /^\s*\[(?![\da-f]*:)/i.test(text);
  const list = isJson ? jsonIn(text) : text.split(",").map((item) => item.trim()).filter(Boolean);
  return Array.isArray(list) ? { items: list.map(textOf), length: list.length } : null;
}

function readJson(text: string): Reading | null {
  const value = jsonIn(text);
  if (value === undefined) return null;
  return { items: [formatExactJson(value, { indent: 0, sortKeys: true })] };
}

const DECLARED = {
  str: { wanted: "text", measures: "length", read: asText },
  int: {
    wanted: "a whole number",
    measures: "amount",
    read: (text) => /^[-+]?\d+$/.test(text) ? asAmount(BigInt(text)) : null,
  },
  float: {
    wanted: "a number, such as 3.14",
    measures: "amount",
    read: (text) => FLOAT.test(text) && isFinite(Number(text)) ? asAmount(Number(text)) : null,
  },
  bool: { wanted: "true, false, 1, 0, yes, no, on or off", read: readBool },
  url: {
    wanted: "a URL with its scheme, such as https://example.com",
    measures: "length",
    read: (text) => isUrl(text) ? asText(text) : null,
  },
  email: {
    wanted: "an email address",
    measures: "length",
    read: (text) => EMAIL.test(text) ? asText(text) : null,
  },
  json: { wanted: "valid JSON", read: readJson },
  list: { wanted: "a comma-separated list or a JSON array", measures: "length", read: readList },
  path: {
    wanted: "a path on one line",
    measures: "length",
    read: (text) => /[\n\0]/.test(text) ? null : asText(text),
  },
} satisfies Record<string, VariableType>;

export type TypeName = keyof typeof DECLARED;
export const TYPES: Record<TypeName, VariableType> = DECLARED;
