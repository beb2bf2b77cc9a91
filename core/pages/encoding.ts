// A page in another code page, or with a damaged byte, decodes to some text all the same. Saving
// that text would make the damage permanent.
import { UserError } from "../../runtime/errors.ts";
import {
  decodeText,
  MISREAD_PROBLEM,
  misreadPattern,
  positionAt,
} from "../../runtime/text/decode.ts";
import { repairIcons } from "./bookmark.ts";

export interface Misread {
  line: number;
  /** Finds what was probably read wrongly, also in an edited copy of the text. */
  pattern: RegExp;
}

const CONVERT_HINT = "Save the file as UTF-8, or name its encoding, as in: " +
  "dashboard page save ID --encoding windows-1251 < FILE";

const NOT_ASCII = /[^\0-\x7f]/;

export function decodePage(bytes: Uint8Array): { text: string; misread?: Misread } {
  const text = repairIcons(decodeText(bytes));
  const pattern = NOT_ASCII.test(text) ? misreadPattern(bytes) : null;
  const found = pattern?.exec(text);
  if (!pattern || !found) return { text };
  return { text, misread: { line: positionAt(text, found.index).line, pattern } };
}

/** `source` is a file's path, or says where else the text came from. */
export function misreadError(source: string, { line }: Misread): UserError {
  return new UserError(`Cannot read line ${line} of ${source}: ${MISREAD_PROBLEM}.`, CONVERT_HINT);
}
