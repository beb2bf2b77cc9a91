// Splits a pasted command into its words, as a shell would, but expands nothing.
import { UserError } from "../../runtime/errors.ts";

/** One piece of a word, or what ends one. */
const PIECE =
  /(?<gap>\s+|\\[ \t]*\n)|\$'(?<ansi>(?:[^'\\]|\\.)*)'|'(?<single>[^']*)'|"(?<double>(?:[^"\\]|\\.)*)"|\\(?<escaped>.)|(?<end>[|;>]|&&|2>)|(?<plain>[^'"])/sy;

const ANSI_ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|(.))/gis;
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

function unescapeAnsi(text: string): string {
  return text.replace(ANSI_ESCAPE, (_, byte, unit, letter) => {
    return letter ? CONTROLS[letter] ?? letter : String.fromCharCode(parseInt(byte ?? unit, 16));
  });
}

/** Browsers on Windows copy for cmd.exe, where `^` escapes a character or a line's end. */
function withoutCarets(command: string): string {
  return /\s\^"|\s\^\n/.test(command) ? command.replace(/\^\n|\^(.)/g, "$1") : command;
}

/** The words up to the first pipe, redirection or further command. */
export function shellWords(pasted: string): string[] {
  const command = withoutCarets(pasted.replaceAll("\r\n", "\n").trim());
  const pattern = new RegExp(PIECE);
  const words: string[] = [];
  let isInWord = false;
  while (pattern.lastIndex < command.length) {
    const piece = pattern.exec(command)?.groups;
    if (!piece) throw new UserError("A quote in this command is not closed.", "Paste all of it.");
    if (piece.end && !isInWord) break;
    const { gap, ansi, single, double, escaped, end, plain } = piece;
    if (!gap && !isInWord) words.push("");
    isInWord = !gap;
    if (gap) continue;
    const quoted = double?.replace(/\\\n|\\(["\\$`])/g, "$1") ?? single;
    words[words.length - 1] += quoted ?? escaped ?? end ?? plain ?? unescapeAnsi(ansi);
  }
  return words;
}
