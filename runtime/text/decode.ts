// The one decoder for files that people save, whatever editor or system they use.
import { UserError } from "../errors.ts";
import { MAX_TEXT_MB, readBytesOrNull } from "../files/read.ts";

export interface DecodeOptions {
  /** An encoding label such as `shift_jis`, in place of detection. */
  encoding?: string;
  /** Leaves CRLF and CR as they are, for formats in which they can be data. */
  keepLineEnds?: boolean;
}

const SNIFFED_BYTES = 512;

export function detectUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, mostly-ASCII UTF-16 gives itself away by a zero in every other byte.
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (bytes.length % 2 !== 0 || Math.max(even, odd) * 4 <= sample.length) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

export function textDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new UserError(
      `Unknown encoding "${encoding}".`,
      "Use a name such as utf-8, utf-16le, windows-1252 or shift_jis.",
    );
  }
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  return textDecoder(encoding).decode(bytes);
}

function strictUtf8(bytes: Uint8Array): string | null {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

/** A stray byte among real UTF-8 sequences is damage, not a sign of another encoding. */
function isDamagedUtf8(bytes: Uint8Array): boolean {
  const lenient = decodeAs(bytes, "utf-8");
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const damaged = lenient.match(/\ufffd/g)?.length ?? 0;
  const sound = lenient.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  return hasMark || sound >= damaged;
}

function decodeDetected(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  if (utf16) return decodeAs(bytes, utf16);
  return strictUtf8(bytes) ?? decodeAs(bytes, isDamagedUtf8(bytes) ? "utf-8" : "windows-1252");
}

/** A CRLF that went through a Windows program's text mode again has two CRs. */
export function withPlainLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** Reads UTF-8, UTF-16 or Windows-1252, drops a byte-order mark and ends lines with LF. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const text = options.encoding ? decodeAs(bytes, options.encoding) : decodeDetected(bytes);
  return options.keepLineEnds ? text : withPlainLineEnds(text);
}

// Western text has no control codes, no long runs of accents and no symbols inside words.
const NOT_WESTERN = /[\x80-\x9f]|[^\0-\x7f\xa0]{4}|[ƒ‚][^\s\d]|[a-z][£¥¦¨¬¯±³¶¸¹¼-¿][a-z]/;

export const MISREAD_PROBLEM = "this is neither sound UTF-8 nor likely to be Windows-1252";

/**
 * `decodeText` always gives some text. For readers that would sooner stop than use a wrong value,
 * this gives the pattern that finds what was probably misread, or null when nothing can have been.
 */
export function misreadPattern(bytes: Uint8Array): RegExp | null {
  if (detectUtf16(bytes) || strictUtf8(bytes) !== null) return null;
  return isDamagedUtf8(bytes) ? /\ufffd/ : NOT_WESTERN;
}

/** A user's file as text, or null when it is absent. */
export function readText(path: string, options?: DecodeOptions): string | null {
  const bytes = readBytesOrNull(path, MAX_TEXT_MB);
  return bytes && decodeText(bytes, options);
}

export function toBytes(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export { joinBytes } from "../files/bytes.ts";

/** The line and column, counted from 1, of an offset in a text. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r*\n|\r/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
