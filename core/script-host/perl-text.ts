// Perl writes a string as UTF-8 or as Latin-1, depending on what else is in that string, so one
// program's output can hold both.
import { decodeLatin1, encodeLatin1, joinBytes, toBytes } from "../../runtime/text/decode.ts";

const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The UTF-8 of a character beyond ASCII, each byte read as one Latin-1 character. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const UNFINISHED_SEQUENCE = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;
const MAX_SEQUENCE_BYTES = 4;

function asUtf8(bytes: Uint8Array): string | null {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return null;
  }
}

function decodeSequences(text: string): string {
  return text.replace(SEQUENCE, (sequence) => {
    return asUtf8(encodeLatin1(sequence)) ?? sequence;
  });
}

/** Also fixes bytes that Perl encoded a second time because they were joined to wide characters. */
export function decodePerlText(bytes: Uint8Array): string {
  return decodeSequences(asUtf8(bytes) ?? decodeSequences(decodeLatin1(bytes)));
}

/** Makes a stream of Perl's text all UTF-8. From a NUL byte on, it is binary and left alone. */
export class PerlTextRepair {
  private held: Uint8Array = new Uint8Array();
  private isBinary = false;

  push(chunk: Uint8Array): Uint8Array {
    const bytes = joinBytes([this.held, chunk]);
    this.isBinary ||= bytes.includes(0);
    const tail = this.isBinary ? "" : decodeLatin1(bytes.subarray(-MAX_SEQUENCE_BYTES));
    const end = bytes.length - (UNFINISHED_SEQUENCE.exec(tail)?.[0].length ?? 0);
    this.held = bytes.slice(end);
    return this.repair(bytes.subarray(0, end));
  }

  end(): Uint8Array {
    return this.repair(this.held);
  }

  private repair(bytes: Uint8Array): Uint8Array {
    if (this.isBinary || asUtf8(bytes) !== null) return bytes;
    return toBytes(decodeSequences(decodeLatin1(bytes)));
  }
}
