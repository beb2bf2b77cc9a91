// Decodes a large input into pieces of whole lines, so that only one is in memory at a time.
import { detectUtf16, joinBytes, textDecoder, toBytes } from "../../../runtime/text/decode.ts";
import { decodeInput, misreadError } from "../decode.ts";
import { checkSize } from "../limits.ts";
import type { FormatName } from "../registry.ts";
import { countLineEnds, type Source } from "../source.ts";

const [LINE_FEED, CARRIAGE_RETURN] = [0x0a, 0x0d];

function* toUtf8(blocks: Iterable<Uint8Array>, encoding: string): Generator<Uint8Array> {
  const decoder = textDecoder(encoding);
  for (const block of blocks) yield toBytes(decoder.decode(block, { stream: true }));
  yield toBytes(decoder.decode());
}

/** Where the last whole line ends, or 0. A CR at the very end may be half of a CRLF. */
function endOfLines(block: Uint8Array): number {
  return block.lastIndexOf(LINE_FEED) + 1 || block.lastIndexOf(CARRIAGE_RETURN, -2) + 1;
}

function* wholeLines(format: FormatName, name: string, blocks: Iterable<Uint8Array>) {
  let unfinished: Uint8Array[] = [];
  let length = 0;
  for (const block of blocks) {
    const end = endOfLines(block);
    if (end > 0) {
      yield joinBytes([...unfinished, block.subarray(0, end)]);
      unfinished = [];
      length = 0;
    }
    unfinished.push(block.subarray(end));
    checkSize(format, name, length += block.length - end);
  }
  if (length > 0) yield joinBytes(unfinished);
}

/** The first block of an input, and a way to read all of it from the start. */
export interface Blocks {
  head: Uint8Array;
  blocks(): Iterable<Uint8Array>;
}

export function* decodePieces(
  format: FormatName,
  input: Blocks,
  about: Omit<Source, "text">,
): Generator<Source> {
  const { name, options } = about;
  const named = options.encoding ?? detectUtf16(input.head);
  const blocks = named ? toUtf8(input.blocks(), named) : input.blocks();
  let linesBefore = 0;
  /** Known from the first piece that is not plain ASCII. */
  let isUtf8: boolean | undefined;
  for (const bytes of wholeLines(format, name, blocks)) {
    const text = decodeInput(name, bytes, named && "utf-8", linesBefore);
    const piece = { ...about, text, linesBefore };
    const firstAccent = text.search(/[\x80-\uffff]/);
    if (firstAccent >= 0 || text.length < bytes.length) {
      // Only UTF-8 takes several bytes for a character.
      const pieceIsUtf8 = text.length < bytes.length;
      isUtf8 ??= pieceIsUtf8;
      if (pieceIsUtf8 !== isUtf8) throw misreadError(piece, Math.max(0, firstAccent));
    }
    yield piece;
    linesBefore += countLineEnds(text);
  }
}

/** The whole lines in the first block, if it has any. It reads nothing further. */
export function decodeHead(format: FormatName, { head }: Blocks, about: Omit<Source, "text">) {
  if (endOfLines(head) === 0) return undefined;
  const [first] = decodePieces(format, { head, blocks: () => [head] }, about);
  return first;
}
