import { parseEvents, YAMLException } from "js-yaml";
import { UserError } from "../../../runtime/errors.ts";
import { MAX_DEPTH } from "../limits.ts";
import type { Decoded } from "../source.ts";
import { YamlBuilder } from "./yaml-builder.ts";

/** The parser counts the scalar inside the deepest collection, and a key it has only tried. */
const PARSER_DEPTH = MAX_DEPTH + 2;
/** An event takes about 100 bytes, and each key or item can bring up to three. */
const MAX_ENTRIES = 8_000_000;

/** Counting is quick, whereas running out of memory takes minutes. */
function checkEntryCount({ name, text }: Decoded): void {
  if (text.length < MAX_ENTRIES) return;
  const mark = /[,[{]|[-?:]\s/g;
  let count = 0;
  while (count <= MAX_ENTRIES && mark.test(text)) count++;
  if (count <= MAX_ENTRIES) return;
  throw new UserError(
    `Cannot read ${name}: it passes the limit of ${MAX_ENTRIES} keys and items.`,
    "Split it, or keep data of this size as JSON.",
  );
}

export default async function readYaml(source: Decoded) {
  checkEntryCount(source);
  try {
    const builder = new YamlBuilder(source, parseEvents(source.text, { maxDepth: PARSER_DEPTH }));
    const documents = [...builder.documents()];
    builder.notes.report();
    return documents.length > 0 ? documents : [null];
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw (await import("./yaml-errors.ts")).explainMistake(source, error);
  }
}
