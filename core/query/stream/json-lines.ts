import { parseExactJson } from "../exact-json.ts";
import { isStackOverflow, isTooLarge, MAX_DEPTH, nestsTooDeep, tooDeep } from "../limits.ts";
import { withLineFeeds } from "../read.ts";
import { type Decoded, sourceFrom } from "../source.ts";

/** Undefined unless the line is one document of strict JSON. */
function parseLine(name: string, line: string): unknown {
  try {
    const document = parseExactJson(line);
    if (line.length > 2 * MAX_DEPTH && nestsTooDeep(document)) throw tooDeep(name);
    return document;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw isStackOverflow(error) ? tooDeep(name) : error;
  }
}

/** Whether an input starts with a document on one line, and goes on after it. */
export function startsAsJsonLines({ name, text }: Decoded): boolean {
  const [first, second] = text.trim().split(/[\r\n]+/, 2);
  return second !== undefined && parseLine(name, first) !== undefined;
}

/** The documents on the lines of a piece, and the rest of it from a line that is not strict. */
function parseLines(piece: Decoded): { documents: unknown[]; rest?: Decoded } {
  const documents: unknown[] = [];
  let offset = 0;
  for (const line of piece.text.split("\n")) {
    if (line.trim()) {
      const document = parseLine(piece.name, line);
      if (document === undefined) return { documents, rest: sourceFrom(piece, offset) };
      documents.push(document);
    }
    offset += line.length + 1;
  }
  return { documents };
}

async function readLenient(source: Decoded, mayContinue: boolean) {
  const { readLenientPiece } = await import("../formats/json-lenient.ts");
  try {
    const read = readLenientPiece(source, mayContinue);
    if (read.documents.some((document) => nestsTooDeep(document))) throw tooDeep(source.name);
    return read;
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(source.name) : error;
  }
}

/** The documents of each piece. A comment or a document of several lines may stand among them. */
export async function* jsonBatches(pieces: Iterable<Decoded>): AsyncGenerator<unknown[]> {
  let unfinished: Decoded | undefined;
  let lengthTried = 0;
  for (const piece of pieces) {
    const text = withLineFeeds("json", piece.text);
    if (unfinished) unfinished.text += text;
    else {
      const { documents, rest } = parseLines({ ...piece, text });
      yield documents;
      unfinished = rest;
    }
    // Trying a long document again after every piece would take quadratic time.
    if (!unfinished || unfinished.text.length < 2 * lengthTried) continue;
    const mayContinue = !isTooLarge("json", unfinished.text.length);
    const { documents, rest } = await readLenient(unfinished, mayContinue);
    yield documents;
    unfinished = rest;
    lengthTried = rest?.text.length ?? 0;
  }
  if (unfinished) yield (await readLenient(unfinished, false)).documents;
}
