import { parseExactJson } from "../exact-json.ts";
import type { Decoded } from "../source.ts";

function parseAll(texts: string[]): unknown[] | null {
  try {
    return texts.length > 0 ? texts.map((text) => parseExactJson(text)) : null;
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}

/** One strict document, else JSON Lines, else whatever people write. */
export default async function readJson(source: Decoded): Promise<unknown[]> {
  return parseAll([source.text]) ??
    parseAll(source.text.split("\n").filter((line) => line.trim())) ??
    (await import("./json-lenient.ts")).readLenientJson(source);
}
