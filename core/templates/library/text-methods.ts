import type { Methods } from "../copy-on-write.ts";
import { checkListLength } from "../limits.ts";
import { convert, joinTexts, repeat, slice, type Text } from "../marked-text.ts";
import { isDefined, toInteger, toText } from "../values.ts";
import { PATTERN_METHODS } from "./pattern-methods.ts";
import { characters, lengthOf, SIMPLE_CHANGES, spanOf } from "./text.ts";

function substr(text: Text, [offset, length, replacement]: unknown[]): Text {
  const wanted = isDefined(length) ? toInteger(length) : undefined;
  const [start, end] = spanOf(lengthOf(text), toInteger(offset), wanted);
  if (!isDefined(replacement)) return characters(text, start, end);
  return joinTexts([characters(text, 0, start), toText(replacement), characters(text, end)]);
}

/** With a negative size, the short piece comes first. */
function chunk(text: Text, [wanted]: unknown[]): Text[] {
  const size = toInteger(wanted) || 1;
  const width = Math.abs(size);
  const pieces: Text[] = [];
  let take = (size < 0 && lengthOf(text) % width) || width;
  for (let position = 0; position < text.length; take = width) {
    const piece = characters(slice(text, position, position + 2 * take), 0, take);
    checkListLength(pieces.push(piece));
    position += piece.length;
  }
  return pieces;
}

export const TEXT_METHODS: Methods<Text> = {
  ...SIMPLE_CHANGES,
  ...PATTERN_METHODS,
  substr,
  chunk,
  length: lengthOf,
  item: (text) => text,
  list: (text) => [text],
  hash: (text) => ({ value: text }),
  size: () => 1,
  defined: () => 1,
  empty: (text) => Number(text.length === 0),
  repeat: (text, [count]) => repeat(text, toInteger(count)),
  squote: (text) => convert(text, (run) => run.replace(/['\\]/g, "\\$&")),
  dquote: (text) => convert(text, (run) => run.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")),
};
