// Answers a query: a path, or an expression over `$d`.
import type { Runtime } from "../../runtime/types.ts";
import { parseExactJson } from "./exact-json.ts";
import { sliceAt } from "./formats/json-slice.ts";
import { parsePath, walk } from "./path.ts";
import { readDocuments } from "./read.ts";
import type { FormatName } from "./registry.ts";
import type { Source } from "./source.ts";

export interface QueryResult {
  /** One for each document that has what was asked for. */
  values: unknown[];
  /** Why the first few of the other documents gave nothing. */
  problems: string[];
}

const MAX_PROBLEMS = 3;
const LARGE_TEXT = 1 << 18;

const mentionsDocument = (query: string) => /\$d\b/.test(query);

export function isPerl(query: string): boolean {
  return mentionsDocument(query) && /->|[@%$#]\$d|[@%]\{/.test(query);
}

/** `$d.a.b` is only ever a path, so that a missing key is an error rather than `undefined`. */
function mayBeJavaScript(query: string): boolean {
  const isPlainPath = /^\$d(?:\.[\p{L}\d_@:-]+|\[(?:-?\d+|"[^"]*"|'[^']*')\])*$/u.test(query);
  return mentionsDocument(query) && (!isPlainPath || query.endsWith(".length"));
}

async function queryEach(
  documents: unknown[],
  query: string,
  source: Source,
): Promise<QueryResult> {
  const path = parsePath(query);
  const script = mayBeJavaScript(query) ? await import("./javascript.ts") : null;
  const result: QueryResult = { values: [], problems: [] };
  for (const [index, document] of documents.entries()) {
    const reached = walk(document, path);
    const value = reached.missing === undefined
      ? reached.value
      : script?.evaluateJavaScript(query, document);
    if (value !== undefined) result.values.push(value);
    else if (result.problems.length < MAX_PROBLEMS) {
      const name = documents.length > 1 ? `document ${index + 1} of ${source.name}` : source.name;
      const { explainMissing } = await import("./missing.ts");
      const undefinedValue = `The expression gives undefined for ${name}.`;
      result.problems.push(script ? undefinedValue : explainMissing(reached, name));
    }
  }
  const unlisted = documents.length - result.values.length - result.problems.length;
  if (unlisted > 0) result.problems.push(`${unlisted} more of the documents gave nothing.`);
  return result;
}

export async function evaluateQuery(
  format: FormatName,
  source: Source,
  query: string,
  runtime: Runtime,
): Promise<QueryResult> {
  const mayScan = format === "json" && source.text.length > LARGE_TEXT && !isPerl(query);
  const slice = mayScan ? sliceAt(source.text, parsePath(query)) : undefined;
  if (slice !== undefined) return { values: [parseExactJson(slice)], problems: [] };
  const documents = await readDocuments(format, source);
  if (!isPerl(query)) return await queryEach(documents, query, source);
  const { evaluatePerl } = await import("./perl.ts");
  const { values, printed } = await evaluatePerl(query, documents, runtime);
  if (printed) source.note(printed.trimEnd());
  return { values, problems: [] };
}
