// Decodes a large input into pieces of whole lines, so that only one is in memory at a time.
import { decoderFor, encodingError } from "../../../runtime/text/decode.ts";
import { checkSize } from "../limits.ts";
import { NAME_THE_ENCODING } from "../read.ts";
import type { FormatName } from "../registry.ts";
import { countLineEnds, type Decoded } from "../source.ts";

/** The first block of an input, and a way to read all of it from the start. */
export interface Blocks {
  head: Uint8Array;
  blocks(): Iterable<Uint8Array>;
}

/** Where the last whole line ends, or 0. A CR at the very end may be half of a CRLF. */
function endOfLines(text: string): number {
  return text.lastIndexOf("\n") + 1 || text.slice(0, -1).lastIndexOf("\r") + 1;
}

export function* decodePieces(
  format: FormatName,
  input: Blocks,
  about: Omit<Decoded, "text">,
): Generator<Decoded> {
  const { name, options: { encoding } } = about;
  const decoder = decoderFor(input.head, encoding, true);
  let [unfinished, linesBefore] = ["", 0];
  const decode = (block?: Uint8Array) => {
    try {
      const text = decoder.decode(block, { stream: block !== undefined });
      if (!text.includes("\0")) return text;
    } catch { /* Refused below. */ }
    const line = `${linesBefore + 1} or later`;
    throw encodingError(name, line, { encoding, advice: NAME_THE_ENCODING });
  };
  for (const block of input.blocks()) {
    const decoded = decode(block);
    const end = endOfLines(decoded);
    if (end > 0) {
      const text = unfinished + decoded.slice(0, end);
      yield { ...about, text, linesBefore };
      [unfinished, linesBefore] = ["", linesBefore + countLineEnds(text)];
    }
    unfinished += decoded.slice(end);
    checkSize(format, name, unfinished.length);
  }
  unfinished += decode();
  if (unfinished) yield { ...about, text: unfinished, linesBefore };
}

/** The whole lines in the first block, if it has any. It reads nothing further. */
export function decodeHead({ head }: Blocks, about: Omit<Decoded, "text">): Decoded | undefined {
  const text = decoderFor(head, about.options.encoding).decode(head, { stream: true });
  const end = endOfLines(text);
  return end > 0 ? { ...about, text: text.slice(0, end) } : undefined;
}
