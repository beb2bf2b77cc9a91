// Writes YAML that readers of version 1.1 and 1.2 both read back the same.
import { Document, type ScalarTag, visit } from "yaml";
import { ExactNumber } from "./exact-json.ts";

/** What some YAML 1.1 reader retypes or refuses, besides what the library knows of. */
const NEEDS_QUOTES = [
  /^(?:=|<<|[yn]|yes|no|on|off|true|false|null|[-+]?\.(?:inf|nan))$/i,
  // Ruby and Go are generous with numbers: 1,000 and 0X1F. Ruby takes :name for a symbol.
  /^[-+]?(?:\d[\d_,]*(?:\.[\d_]*)?(?:e[-+]?\d+)?|0[box][\da-f_,]+)$|^:/i,
  /^\d{4}-\d\d?-\d\d?(?:$|[Tt\s]+\d)/,
  // A tab in one line of plain text, or at the start of a block.
  /^(?=.*\t)[^\n]*$|^\n*\t/,
];
/** YAML 1.1 takes some of these for line breaks, and allows the others only as escapes. */
const NEEDS_ESCAPE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

function isNumber(value: unknown): boolean {
  return value instanceof ExactNumber || Number.isFinite(value);
}

const numbers: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  identify: isNumber,
  // The library passes over a tag that has no test.
  test: /^\d+$/,
  resolve: (text) => text,
  stringify({ value }) {
    const text = String(value);
    // YAML 1.1 takes an exponent for text unless it has a sign and follows a point.
    return /e/i.test(text) && !/\.\d*e[-+]/i.test(text) ? `!!float ${text}` : text;
  },
};

function formatDocument(value: unknown, compact: boolean): string {
  const document = new Document(value, {
    customTags: (tags) => [numbers, ...tags],
    // Quotes NO, on and dates, which older readers would take for other types.
    compat: "yaml-1.1",
    aliasDuplicateObjects: false,
  });
  visit(document, {
    Scalar(_key, node) {
      const text = node.value;
      if (typeof text !== "string") return;
      // In flow style, YAML 1.1 also ends a plain text at a question mark.
      const isRisky = text.search(NEEDS_ESCAPE) >= 0 || (compact && text.includes("?"));
      // And it cannot read a block of text that is not indented, as a whole document would be.
      const isUnindented = node === document.contents && text.includes("\n");
      if (isRisky || isUnindented || NEEDS_QUOTES.some((pattern) => pattern.test(text))) {
        node.type = "QUOTE_DOUBLE";
      }
    },
  });
  const text = document.toString({ collectionStyle: compact ? "flow" : "any", lineWidth: 0 });
  // Only double-quoted text can still hold one.
  return text.replace(NEEDS_ESCAPE, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

export function formatYaml(documents: unknown[], compact = false): string {
  return documents.map((document) => formatDocument(document, compact)).join("---\n");
}
