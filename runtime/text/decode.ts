// Bytes to text. No encoding is guessed: it is the named one, else the byte-order mark's, else UTF-8.
import { UserError } from "../errors.ts";
import { MAX_TEXT_MB, readBytesOrNull } from "../files/read.ts";

export interface DecodeOptions {
  /** An encoding label such as `shift_jis`. */
  encoding?: string;
  /** Leaves CRLF and CR as they are, for formats in which they can be data. */
  keepLineEnds?: boolean;
  /** What a refusal advises, where saving as UTF-8 is not the only way out. */
  advice?: string;
}

/** The decoder for an input that starts with these bytes. */
export function decoderFor([first, second]: Uint8Array, encoding?: string, fatal = false) {
  const marked = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[first << 8 | second];
  try {
    return new TextDecoder(encoding ?? marked, { fatal });
  } catch {
    throw new UserError(
      `Unknown encoding "${encoding}".`,
      "Use a name such as utf-8, utf-16le, windows-1252 or shift_jis.",
    );
  }
}

/** A CRLF that went through a Windows program's text mode again has two CRs. */
export function withPlainLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** For what a program or a server sent, which must not make us fail: a bad byte becomes U+FFFD. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const text = decoderFor(bytes, options.encoding).decode(bytes);
  return options.keepLineEnds ? text : withPlainLineEnds(text);
}

/** `name` is a file's path, or says where else the text came from. */
export function encodingError(
  name: string,
  line: number | string,
  options: DecodeOptions = {},
): UserError {
  const { encoding = "UTF-8", advice = "Save it as UTF-8." } = options;
  return new UserError(`Cannot read ${name} at line ${line}: it is not ${encoding} text.`, advice);
}

/** For a user's file. A bad byte is refused, and so is a NUL, of which unmarked UTF-16 is full. */
export function decodeFile(bytes: Uint8Array, name: string, options: DecodeOptions = {}): string {
  const decoder = decoderFor(bytes, options.encoding, true);
  try {
    const text = decoder.decode(bytes);
    if (!text.includes("\0")) return options.keepLineEnds ? text : withPlainLineEnds(text);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  const text = decodeText(bytes, options);
  throw encodingError(name, positionAt(text, text.search(/[\0\ufffd]/)).line, options);
}

/** A user's file as text, or null when it is absent. */
export function readText(path: string, options?: DecodeOptions): string | null {
  const bytes = readBytesOrNull(path, MAX_TEXT_MB);
  return bytes && decodeFile(bytes, path, options);
}

/** For a file that is only searched, such as git's config, where a bad byte must not stop us. */
export function readLossyText(path: string, options?: DecodeOptions): string | null {
  const bytes = readBytesOrNull(path, MAX_TEXT_MB);
  return bytes && decodeText(bytes, options);
}

export function toBytes(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export { joinBytes } from "../files/bytes.ts";

/** A character for each byte, so that any bytes can be edited as text and written back. */
export function decodeLatin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function encodeLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** The line and column, counted from 1, of an offset in a text. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r*\n|\r/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
