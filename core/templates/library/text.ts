// Work on text that methods and filters share. Lengths count characters, not code units.
import { checkListLength } from "../limits.ts";
import {
  append,
  convert,
  escapeHtml,
  plain,
  replaceAll,
  slice,
  type Text,
} from "../marked-text.ts";

const SURROGATE = /[\ud800-\udbff]/;

function unitsIn(text: string, characters: number): number {
  let offset = 0;
  for (let count = 0; count < characters && offset < text.length; count++) {
    offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  }
  return offset;
}

export function lengthOf(text: Text): number {
  const whole = plain(text);
  if (!SURROGATE.test(whole)) return whole.length;
  let count = 0;
  for (const _character of whole) count++;
  return count;
}

export function characters(text: Text, start: number, end = Infinity): Text {
  const rest = slice(text, unitsIn(plain(text), start));
  return end === Infinity ? rest : slice(rest, 0, unitsIn(plain(rest), end - start));
}

export function trim(text: Text): Text {
  const whole = plain(text);
  return slice(text, whole.length - whole.trimStart().length, whole.trimEnd().length);
}

export function upper(text: Text): Text {
  return convert(text, (run) => run.toUpperCase());
}

export function lower(text: Text): Text {
  return convert(text, (run) => run.toLowerCase());
}

/** These are both methods and filters. */
export const SIMPLE_CHANGES: Record<string, (text: Text) => Text> = {
  upper,
  lower,
  trim,
  html: escapeHtml,
  xml: (text) => convert(escapeHtml(text), (run) => run.replaceAll("&#39;", "&apos;")),
  ucfirst: (text) => append(upper(characters(text, 0, 1)), characters(text, 1)),
  lcfirst: (text) => append(lower(characters(text, 0, 1)), characters(text, 1)),
  collapse: (text) => replaceAll(trim(text), /\s+/g, () => " "),
};

/** Where Perl's `substr` and `splice` begin and end; a negative number counts from the end. */
export function spanOf(size: number, offset: number, length = Infinity): [number, number] {
  const start = offset < 0 ? size + offset : offset;
  const end = length < 0 ? size + length : start + length;
  const within = (place: number) => Math.min(Math.max(place, 0), size);
  return [within(start), Math.max(within(start), within(end))];
}

/** The parts between the matches of one of our own patterns, without empty ones at the end. */
export function splitOn(text: Text, separator: RegExp): Text[] {
  const parts: Text[] = [];
  let position = 0;
  for (const match of plain(text).matchAll(separator)) {
    checkListLength(parts.push(slice(text, position, match.index)));
    position = match.index + match[0].length;
  }
  parts.push(slice(text, position));
  while (parts.at(-1)?.length === 0) parts.pop();
  return parts;
}
