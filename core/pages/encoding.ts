// A page with bad bytes is still shown, with a warning. Saving its text would make the loss permanent.
import { attempt, type UserError } from "../../runtime/errors.ts";
import { decodeFile, decodeText, encodingError, positionAt } from "../../runtime/text/decode.ts";
import { repairIcons } from "./bookmark.ts";

export interface Misread {
  line: number;
}

const advice = "Save it as UTF-8, or name its encoding, as in: " +
  "dashboard page save ID --encoding windows-1251 < FILE";

export function decodePage(bytes: Uint8Array): { text: string; misread?: Misread } {
  const text = repairIcons(decodeText(bytes));
  const at = text.search(/[\0\ufffd]/);
  const isSound = at < 0 || attempt(() => decodeFile(bytes, "")) !== undefined;
  return isSound ? { text } : { text, misread: positionAt(text, at) };
}

export function misreadError(source: string, { line }: Misread): UserError {
  return encodingError(source, line, { advice });
}
