// Answers a query: a path, or an expression over `$d`. It also tells which may be a jq filter.
import type { Runtime } from "../../runtime/types.ts";
import { parseExactJson } from "./exact-json.ts";
import { parsePath, type Path, walk } from "./path.ts";
import { readDocuments } from "./read.ts";
import type { FormatName } from "./registry.ts";
import type { Decoded } from "./source.ts";

export interface QueryResult {
  /** One for each document that has what was asked for. */
  values: unknown[];
  /** Why the first few of the other documents gave nothing. */
  problems: string[];
}

/** The flags that the commands share with jq. */
export interface JqOptions {
  raw: boolean;
  slurp: boolean;
  sortKeys: boolean;
  nullInput: boolean;
  exitStatus: boolean;
  variables: { name: string; value: string; isJson: boolean }[];
  /** Any of the above was given. */
  hasFlags: boolean;
}

const MAX_PROBLEMS = 3;
const LARGE_TEXT = 1 << 18;

/** jq's functions that are asked of an object, and that few objects have as a key. */
const OBJECT_FILTER = /^(?:keys|keys_unsorted|length|to_entries|add|tojson|@json)$/;

const mentionsDocument = (query: string) => /\$d\b/.test(query);

/** Nothing but names, dots, indexes and quoted keys. */
export function isPlainPath(query: string): boolean {
  const names = query.replace(/\[(?:-?\d+|"[^"]*"|'[^']*')\]|(?<=^|\.)(?:"[^"]*"|'[^']*')/g, "k");
  return /^[\w.@\x80-\uffff-]*$/.test(names) && query !== ".." && !query.includes("\\(");
}

/** Whether it goes to jq unless the input has such a key. A filter can have a `$d` of its own. */
export function isSurelyFilter(query: string, jq: JqOptions): boolean {
  if (mentionsDocument(query)) {
    return /\bas\s+(?:[[{][^|]*)?\$d\b/.test(query) ||
      jq.variables.some(({ name }) => name === "d");
  }
  const isFlagged = jq.hasFlags && (jq.nullInput || /^[.@a-z]/.test(query));
  return isFlagged || OBJECT_FILTER.test(query) || !isPlainPath(query);
}

/** A lone word such as `sort` is jq's too, where the document has no keys. */
export function mayBeFilter(query: string, jq: JqOptions): boolean {
  return isSurelyFilter(query, jq) || /^(?:@|env\.)?[a-z]\w*$/i.test(query);
}

/** The status that `-e` asks for. */
export function statusOfLast(last: unknown): number {
  if (last === undefined) return 4;
  return last === null || last === false ? 1 : 0;
}

export function isPerl(query: string): boolean {
  return mentionsDocument(query) && /->|[@%$#]\$d|[@%]\{/.test(query);
}

/** `$d.a.b` is only ever a path, so that a missing key is an error rather than `undefined`. */
export function mayBeJavaScript(query: string): boolean {
  // Asked first, because compiling a pattern with \p{L} takes half a millisecond.
  if (!mentionsDocument(query)) return false;
  const isPlainPath = /^\$d(?:\.[\p{L}\d_@:-]+|\[(?:-?\d+|"[^"]*"|'[^']*')\])*$/u.test(query);
  return !isPlainPath || query.endsWith(".length");
}

/** A path or a JavaScript expression, put to the documents of one input in turn. */
export class Query {
  private readonly path: Path;
  private readonly listed: string[] = [];
  private unlisted = 0;
  private documentCount = 0;

  /** `name` is that of the input. */
  constructor(private readonly text: string, private readonly name: string) {
    this.path = parsePath(text);
  }

  /** The values of those documents that have one. `isOnly` says that the input has no other. */
  async evaluate(documents: unknown[], isOnly: boolean): Promise<unknown[]> {
    const script = mayBeJavaScript(this.text) ? await import("./javascript.ts") : null;
    const values: unknown[] = [];
    for (const document of documents) {
      this.documentCount++;
      const reached = walk(document, this.path);
      const value = reached.missing === undefined
        ? reached.value
        : script?.evaluateJavaScript(this.text, document);
      if (value !== undefined) values.push(value);
      else if (this.listed.length >= MAX_PROBLEMS) this.unlisted++;
      else {
        const name = isOnly ? this.name : `document ${this.documentCount} of ${this.name}`;
        const { explainMissing } = await import("./missing.ts");
        const undefinedValue = `The expression gives undefined for ${name}.`;
        this.listed.push(script ? undefinedValue : explainMissing(reached, name));
      }
    }
    return values;
  }

  /** Why documents gave nothing, so far. */
  problems(): string[] {
    if (this.unlisted === 0) return this.listed;
    return [...this.listed, `${this.unlisted} more of the documents gave nothing.`];
  }
}

export async function evaluateQuery(
  format: FormatName,
  source: Decoded,
  query: string,
  runtime: Runtime,
  alreadyRead?: unknown[],
): Promise<QueryResult> {
  if (!alreadyRead && format === "json" && source.text.length > LARGE_TEXT && !isPerl(query)) {
    const { sliceAt } = await import("./formats/json-slice.ts");
    const slice = sliceAt(source.text, parsePath(query));
    if (slice !== undefined) return { values: [parseExactJson(slice)], problems: [] };
  }
  const documents = alreadyRead ?? await readDocuments(format, source, parsePath(query));
  if (!isPerl(query)) {
    const answers = new Query(query, source.name);
    const values = await answers.evaluate(documents, documents.length === 1);
    return { values, problems: answers.problems() };
  }
  const { evaluatePerl } = await import("./perl.ts");
  const { values, printed } = await evaluatePerl(query, documents, runtime);
  if (printed) source.note(printed.trimEnd());
  return { values, problems: [] };
}
