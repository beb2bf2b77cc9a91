// The types of YAML 1.2's core schema, with every number's digits kept.
import { exactNumber } from "../exact-json.ts";
import { decimalNumber } from "../values.ts";

const WORDS = new Map<string, unknown>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
]);
const MAX_WORD_LENGTH = 5;

const MAY_BE_NUMBER = /^[-+.\d]/;
const DECIMAL = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

function numberOrText(text: string): unknown {
  if (/^(?:0|-?[1-9]\d*)$/.test(text)) return exactNumber(text);
  // 0755 is octal to one reader and decimal to the next, and 01234 is a postcode.
  if (/^[-+]?0\d/.test(text)) return text;
  if (DECIMAL.test(text)) return decimalNumber(text);
  if (/^0(?:o[0-7]+|x[\da-fA-F]+)$/.test(text)) return exactNumber(String(BigInt(text)));
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  return /^\.(?:nan|NaN|NAN)$/.test(text) ? NaN : text;
}

/** The value of a scalar that has neither quotes nor a tag. */
export function plainValue(text: string): unknown {
  if (MAY_BE_NUMBER.test(text)) return numberOrText(text);
  return text.length <= MAX_WORD_LENGTH && WORDS.has(text) ? WORDS.get(text) : text;
}

/** The value of a scalar whose tag is `!!TYPE`. Text that does not suit the type stays text. */
export function typedValue(type: string, text: string): unknown {
  const value = plainValue(text);
  if (type === "null") return value === null ? null : text;
  if (type === "bool") return typeof value === "boolean" ? value : text;
  if (type === "float" && /^[-+]?(?:0|[1-9]\d*)$/.test(text)) return decimalNumber(`${text}.`);
  return type === "int" || type === "float" ? numberOrText(text) : text;
}
