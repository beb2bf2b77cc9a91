// The shared decoder always gives some text. A query would sooner stop than print a wrong value.
import { decodeText, MISREAD_PROBLEM, misreadPattern } from "../../runtime/text/decode.ts";
import { type Source, syntaxError } from "./source.ts";

// Env schemas and API descriptions are read here too, by commands that have no such flag.
const NAME_THE_ENCODING = "Save it as UTF-8. A data query can also name its encoding with " +
  "--encoding, such as windows-1252, windows-1251 or shift_jis.";

function firstDoubt(text: string, bytes: Uint8Array): number {
  // Asking decodes the bytes again, which a large file in sound UTF-8 can be spared.
  const suspect = text.length === bytes.length ? /[\u0080-\uffff]/ : /\ufffd/;
  const misread = suspect.test(text) ? misreadPattern(bytes) : null;
  return misread ? text.search(misread) : -1;
}

/** The encoding that an XML declaration names, unless the bytes themselves rule it out. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const label = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  return label && !/^(?:utf|(?:us-)?ascii)/i.test(label) ? label : undefined;
}

export function misreadError(source: Pick<Source, "name" | "text" | "linesBefore">, at: number) {
  return syntaxError(source, at, MISREAD_PROBLEM, NAME_THE_ENCODING);
}

/** An input's text with its line ends as they are. */
export function decodeInput(
  name: string,
  bytes: Uint8Array,
  encoding?: string,
  linesBefore = 0,
): string {
  const text = decodeText(bytes, { encoding, keepLineEnds: true });
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    const problem = "it holds a NUL byte, so it is binary or in another encoding";
    throw syntaxError({ name, text, linesBefore }, zero, problem, NAME_THE_ENCODING);
  }
  const doubt = encoding ? -1 : firstDoubt(text, bytes);
  if (doubt < 0) return text;
  throw misreadError({ name, text, linesBefore }, doubt);
}
