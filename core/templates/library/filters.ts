import { escapeMarks, percentEscape } from "../../../runtime/text/escape.ts";
import type { Methods } from "../copy-on-write.ts";
import { checkTextLength } from "../limits.ts";
import {
  append,
  convert,
  escapeHtml,
  joinTexts,
  plain,
  repeat,
  replaceAll,
  replaceMatches,
  type Text,
} from "../marked-text.ts";
import { toInteger, toPlain, toText } from "../values.ts";
import { format } from "./format.ts";
import { PATTERN_METHODS } from "./pattern-methods.ts";
import { findMatches } from "./patterns.ts";
import { characters, lengthOf, SIMPLE_CHANGES, splitOn } from "./text.ts";

const BLANK_LINES = /(?:\r?\n){2,}/g;

function encodeUrl(text: string): string {
  return escapeMarks(encodeURI(text.toWellFormed())).replaceAll("#", "%23");
}

function numberEntities(text: string): string {
  return plain(replaceAll(text, /[^\0-~]/gu, ([character]) => `&#${character.codePointAt(0)};`));
}

function paragraphs(text: Text): Text {
  return joinTexts(["<p>\n", joinTexts(splitOn(text, BLANK_LINES), "\n</p>\n\n<p>\n"), "</p>\n"]);
}

function paragraphBreaks(text: Text): Text {
  return replaceAll(text, /(\r?\n){2,}/g, ([, end]) => `${end}<br />${end}<br />${end}`);
}

function indent(text: Text, [amount = 4]: unknown[]): Text {
  const padding = /^\d+$/.test(toPlain(amount)) ? repeat(" ", toInteger(amount)) : toText(amount);
  return replaceAll(text, /^|(?<=\n)(?!$)/g, () => padding);
}

function truncate(text: Text, [most = 32, ending = "..."]: unknown[]): Text {
  const length = Math.max(0, toInteger(most));
  if (lengthOf(text) <= length) return text;
  const suffix = characters(toText(ending), 0, length);
  return append(characters(text, 0, length - lengthOf(suffix)), suffix);
}

export const FILTERS: Methods<Text> = {
  ...SIMPLE_CHANGES,
  indent,
  truncate,
  raw: plain,
  null: () => "",
  html_entity: (text) => convert(escapeHtml(text), numberEntities),
  uri: (text) => convert(text, percentEscape),
  url: (text) => convert(text, encodeUrl),
  html_para: paragraphs,
  html_break: paragraphBreaks,
  html_para_break: paragraphBreaks,
  html_line_break: (text) => replaceAll(text, /\r?\n/g, ([end]) => `<br />${end}`),
  format: (text, [pattern = "%s"]) => {
    const lines = splitOn(text, /\n/g);
    checkTextLength(lines.length * toText(pattern).length);
    return lines.reduce((done: Text, line, index) => {
      return joinTexts([done, index > 0 ? "\n" : "", format(toText(pattern), line)]);
    }, "");
  },
  repeat: (text, [count = ""]) => repeat(text, count === "" ? 1 : toInteger(count)),
  remove: PATTERN_METHODS.remove,
  // Unlike the method, the filter takes "$1" literally.
  replace: async (text, [pattern, replacement]) => {
    return replaceMatches(text, await findMatches(text, pattern, true), () => toText(replacement));
  },
};
