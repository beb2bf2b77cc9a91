// The shared decoder always gives some text. A query would sooner stop than print a wrong value.
import { decodeText } from "../../runtime/text.ts";
import { syntaxError } from "./source.ts";

const NAME_THE_ENCODING =
  "Name its encoding with --encoding (such as windows-1252, windows-1251 or shift_jis), " +
  "or save it as UTF-8.";

// Western text has no control codes, no long runs of accents and no symbols inside words.
const NOT_WESTERN = /[\x80-\x9f]|[^\0-\x7f\xa0]{4}|[ƒ‚][^\s\d]|[a-z][£¥¦¨¬¯±³¶¸¹¼-¿][a-z]/;

function firstDoubt(text: string, bytes: Uint8Array): number {
  const isOneBytePerCharacter = text.length === bytes.length;
  if (isOneBytePerCharacter && !/[^\0-\x7f]/.test(text)) return -1;
  const damage = text.indexOf("\ufffd");
  if (damage < 0) return isOneBytePerCharacter ? text.search(NOT_WESTERN) : -1;
  const isWrittenInFile = decodeText(bytes, { encoding: "latin1" }).includes("ï¿½");
  return isWrittenInFile ? -1 : damage;
}

/** The encoding that an XML declaration names, unless the bytes themselves rule it out. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const label = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  return label && !/^(?:utf|(?:us-)?ascii)/i.test(label) ? label : undefined;
}

/** An input's text with its line ends as they are. */
export function decodeInput(name: string, bytes: Uint8Array, encoding?: string): string {
  const text = decodeText(bytes, { encoding, keepLineEnds: true });
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    const problem = "it holds a NUL byte, so it is binary or in another encoding";
    throw syntaxError({ name, text }, zero, problem, NAME_THE_ENCODING);
  }
  const doubt = encoding ? -1 : firstDoubt(text, bytes);
  if (doubt < 0) return text;
  const problem = "this is neither sound UTF-8 nor likely to be Windows-1252";
  throw syntaxError({ name, text }, doubt, problem, NAME_THE_ENCODING);
}
