// Comments, trailing commas, several documents in a row, and the position of a mistake.
import { createScanner } from "jsonc-parser";
import { toStrictJson } from "../../../runtime/config/user-json.ts";
import { UserError } from "../../../runtime/errors.ts";
import { parseExactJson } from "../exact-json.ts";
import type { Source } from "../source.ts";

type Span = [start: number, end: number];

function* documentSpans(text: string): Generator<Span> {
  const scanner = createScanner(text, true);
  let depth = 0;
  let start = 0;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const first = text[scanner.getTokenOffset()];
    if (depth === 0) start = scanner.getTokenOffset();
    if (first === "{" || first === "[") depth++;
    else if (depth > 0 && (first === "}" || first === "]")) depth--;
    if (depth === 0) yield [start, scanner.getPosition()];
  }
  if (depth > 0) yield [start, text.length];
}

function strictText({ name, text }: Source, [start, end]: Span): string {
  try {
    return toStrictJson(text.slice(start, end), name);
  } catch {
    // Again behind blanks, so that the error has its position in the whole input.
    const blanks = text.slice(0, start).replace(/[^\n]+/g, (line) => " ".repeat(line.length));
    return toStrictJson(blanks + text.slice(start, end), name);
  }
}

export function readLenientJson(source: Source): unknown[] {
  const read = (span: Span) => parseExactJson(strictText(source, span));
  const documents = Array.from(documentSpans(source.text), read);
  if (documents.length > 0) return documents;
  throw new UserError(`Cannot read ${source.name}: it holds no JSON.`, "Check where it came from.");
}
