// Text that is run, such as SQL or a Procfile. A misread letter there would end up in a database.
import { UserError } from "../errors.ts";
import { decodeText, MISREAD_PROBLEM, misreadPattern, withPlainLineEnds } from "./decode.ts";

/** Among lines that end in LF alone, a CRLF was put there on purpose, as in a dumped value. */
const BARE_LINE_FEED = /(?<!\r)\n/;
const LONE_RETURN = /\r(?!\n)/g;

/** `source` names it in errors. A line that matches `comment` may be in any encoding. */
export function decodeScript(bytes: Uint8Array, source: string, comment: RegExp): string {
  const saved = decodeText(bytes, { keepLineEnds: true });
  const text = BARE_LINE_FEED.test(saved)
    ? saved.replace(LONE_RETURN, "\n")
    : withPlainLineEnds(saved);
  const misread = misreadPattern(bytes);
  if (!misread) return text;
  const index = text.split("\n").findIndex((line) => misread.test(line) && !comment.test(line));
  if (index < 0) return text;
  const cause = `Cannot read ${source} at line ${index + 1}: ${MISREAD_PROBLEM}.`;
  throw new UserError(cause, "Save it as UTF-8.");
}
