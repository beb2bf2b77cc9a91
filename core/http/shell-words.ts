// Splits a pasted command into its words, as a shell would, but expands nothing.
import { UserError } from "../../runtime/errors.ts";

/** One piece of a word, or what ends one. A line that starts with an option has lost its `\`. */
const PIECE = new RegExp(
  [
    /(?<gap>[^\S\n]+|\\[ \t]*\n|(?<=\s)#[^\n]*|\n(?=\s*(?:[-'"]|https?:))|(?:(?<=\s)\d)?>(?:&\d|>? *[^\s|;]+))/,
    /(?<end>[|;>\n]|&&|(?<=\s)&)/,
    /\$'(?<ansi>(?:[^'\\]|\\.)*)'/,
    /'(?<single>[^']*)'/,
    /"\$\(cat\s*<<\s*(?<quote>['"]?)(?<mark>\w+)\k<quote>\n(?<printed>.*?)\n\k<mark>\s*\)"/,
    /"(?<double>(?:[^"\\]|\\.)*)"/,
    /\\(?<escaped>.)/,
    /(?<redirect><<<|<<-?|(?<=\s)<)[ \t]*/,
    /(?<plain>[^'"])/,
  ].map(({ source }) => source).join("|"),
  "sy",
);

const ANSI_ESCAPE =
  /((?:\\x\p{AHex}{1,2}|\\[0-7]{1,3})+)|\\(u\p{AHex}{1,4}|U\p{AHex}{1,8})|\\(.)/gsu;
const CONTROLS: Record<string, string> = {
  ...{ a: "\x07", b: "\b", e: "\x1b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" },
  ...{ "\\": "\\", "'": "'", '"': '"', "?": "?" },
};

export interface ShellCommand {
  words: string[];
  /** What it is given on standard input. */
  input?: { text: string } | { file: string };
}

function decodeBytes(escapes: string): string {
  const codes = escapes.split("\\").slice(1);
  const bytes = codes.map((code) => code[0] === "x" ? Number(`0${code}`) : parseInt(code, 8));
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(bytes));
  } catch {
    throw new UserError(`${escapes} is not UTF-8 text.`, "Send such a body as a file.");
  }
}

function unescapeAnsi(text: string): string {
  return text.replace(ANSI_ESCAPE, (written, bytes, point, letter) => {
    if (bytes) return decodeBytes(bytes);
    return point ? String.fromCodePoint(parseInt(point.slice(1), 16)) : CONTROLS[letter] ?? written;
  });
}

/** A quoted marker makes a here-document literal. */
function hereText(text: string, isQuoted: boolean): string {
  return isQuoted ? text : text.replace(/\\\n|\\([\\$`])/g, "$1");
}

/** `rest` starts at the marker. Gives the document, and the command's own remainder without it. */
function takeHereDocument(rest: string, stripsTabs: boolean) {
  const [, quote, mark, remainder = "", body = ""] =
    /^(['"\\]?)([\w-]+)['"]?((?:\\\n|[^\n])*)\n?(.*)$/s.exec(rest) ?? [];
  const lines = body.split("\n").map((line) => stripsTabs ? line.replace(/^\t+/, "") : line);
  const end = lines.findIndex((line) => line.trimEnd() === mark);
  if (end < 0) throw new UserError("The here-document has no end.", "Paste all of it.");
  const text = lines.slice(0, end).map((line) => `${line}\n`).join("");
  return { text: hereText(text, quote !== ""), remainder };
}

/** Browsers on Windows copy for cmd.exe, where `^` escapes a character or a line's end. */
function withoutCarets(command: string): string {
  return /\s\^"|\s\^\n/.test(command) ? command.replace(/\^\n|\^(.)/g, "$1") : command;
}

function textOfPiece(piece: Record<string, string | undefined>): string {
  const { ansi, single, printed, quote, double, escaped, plain } = piece;
  if (ansi !== undefined) return unescapeAnsi(ansi);
  if (printed !== undefined) return hereText(printed, quote !== "");
  return double?.replace(/\\\n|\\(["\\$`])/g, "$1") ?? single ?? escaped ?? plain!;
}

function split(command: string): ShellCommand {
  const pattern = new RegExp(PIECE);
  const words: string[] = [];
  let isInWord = false;
  while (pattern.lastIndex < command.length) {
    const piece = pattern.exec(command)?.groups;
    if (!piece) throw new UserError("A quote in this command is not closed.", "Paste all of it.");
    const { gap, end, redirect } = piece;
    if (end) break;
    if (redirect) return withInput(words, redirect, command.slice(pattern.lastIndex));
    if (!gap && !isInWord) words.push("");
    isInWord = !gap;
    if (!gap) words[words.length - 1] += textOfPiece(piece);
  }
  return { words };
}

function withInput(before: string[], redirect: string, rest: string): ShellCommand {
  if (redirect === "<<" || redirect === "<<-") {
    const { text, remainder } = takeHereDocument(rest, redirect === "<<-");
    return { words: [...before, ...split(remainder).words], input: { text } };
  }
  const [word = "", ...after] = split(rest).words;
  const input = redirect === "<" ? { file: word } : { text: `${word}\n` };
  return { words: [...before, ...after], input };
}

/** Reads up to the first pipe or further command. */
export function shellCommand(pasted: string): ShellCommand {
  return split(withoutCarets(pasted.replaceAll("\r\n", "\n").trim()));
}
