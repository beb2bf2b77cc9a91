// Log entries as the view draws them: in pieces of one colour each, with what was searched for marked.
import Anser from "anser";
import { lastDrawn, type LogEntry } from "../../core/logs/query.ts";
import { forTerminal } from "../../runtime/text/printable.ts";

const NAME_COLOURS = ["cyan", "yellow", "green", "magenta", "blue"];

interface Piece {
  text: string;
  /** Words for `data-look`: a colour, and `bold` or `dim`. */
  look: string;
  isMatch: boolean;
}

function colouredPieces(text: string): Omit<Piece, "isMatch">[] {
  const options = { json: true, use_classes: true, remove_empty: true };
  return Anser.ansiToJson(forTerminal(lastDrawn(text)), options).map((
    { content, fg, decorations },
  ) => ({
    text: content,
    look: [fg?.replace(/^ansi-(bright-)?/, ""), ...decorations].join(" ").trim(),
  }));
}

function piecesOf({ text, headline }: LogEntry, searched?: RegExp): Piece[] {
  const pieces = headline === undefined
    ? colouredPieces(text)
    : text.split(/(?<=\n)/).map((line) => ({
      text: line,
      look: line.trim() === headline ? "red bold" : "",
    }));
  const around = searched && new RegExp(`(${searched.source})`, searched.flags);
  return pieces.flatMap(({ text, look }) =>
    (around ? text.split(around) : [text])
      .map((text, index) => ({ text, look, isMatch: index % 2 === 1 }))
  );
}

export function rowsOf(entries: LogEntry[], names: string[], searched?: RegExp) {
  return entries.map((entry) => ({
    ...entry,
    colour: NAME_COLOURS[names.indexOf(entry.name) % NAME_COLOURS.length],
    pieces: piecesOf(entry, searched),
  }));
}
