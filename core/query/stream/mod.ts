// Answers a query on a large CSV or JSON Lines input without holding it in memory.
import { canStreamCsv, csvBatches } from "../formats/csv.reader.ts";
import { formatResults, type OutputStyle } from "../output.ts";
import { indexOf, parsePath } from "../path.ts";
import { isPerl, mayBeJavaScript, Query } from "../query.ts";
import type { FormatName } from "../registry.ts";
import type { Decoded } from "../source.ts";
import { jsonBatches, startsAsJsonLines } from "./json-lines.ts";
import { columnsOf, printList, printResults } from "./output.ts";
import { type Blocks, decodeHead, decodePieces } from "./pieces.ts";

export interface StreamRequest extends Omit<Decoded, "text"> {
  format: FormatName;
  query: string;
  style: OutputStyle;
  /** A file can be read twice, and a pipe cannot. */
  input: Blocks & { isFile: boolean };
  print(text: string): void;
}

/** A list as long as all the batches together, in which only the item at `index` is filled in. */
function listWithItemAt(batches: Iterable<unknown[]>, index: number): unknown[] {
  const list: unknown[] = [];
  let length = 0;
  const last: unknown[][] = [];
  let lastLength = 0;
  for (const batch of batches) {
    if (index >= length && index < length + batch.length) list[index] = batch[index - length];
    length += batch.length;
    if (!(index < 0)) continue;
    last.push(batch);
    lastLength += batch.length;
    while (lastLength - last[0].length >= -index) lastLength -= last.shift()!.length;
  }
  if (length + index >= 0 && index < 0) list[length + index] = last.flat().at(index);
  if (length > 0) list[length - 1] ??= null;
  return list;
}

async function streamCsv(request: StreamRequest, head: Decoded): Promise<string[] | null> {
  const { input, name, query, style, print } = request;
  if (mayBeJavaScript(query) || !canStreamCsv(head)) return null;
  const batches = csvBatches(head, decodePieces("csv", input, request));
  const [firstStep] = parsePath(query).steps;
  if (!firstStep) {
    if (style.format === "yaml" || style.format === "toml") return null;
    printList(batches, style, print);
    return [];
  }
  const answers = new Query(query, name);
  const values = await answers.evaluate([listWithItemAt(batches, indexOf(firstStep))], true);
  print(await formatResults(values, style));
  return answers.problems();
}

async function streamJsonLines(request: StreamRequest, head: Decoded): Promise<string[] | null> {
  const { input, name, query, style, print } = request;
  // A CSV header names the keys of all results, so it takes a first reading to find them.
  const readsTwice = style.format === "csv";
  if (!startsAsJsonLines(head) || style.format === "toml" || (readsTwice && !input.isFile)) {
    return null;
  }
  async function* results(answers: Query) {
    for await (const documents of jsonBatches(decodePieces("json", input, request))) {
      yield await answers.evaluate(documents, false);
    }
  }
  const columns = readsTwice ? await columnsOf(results(new Query(query, name))) : [];
  const answers = new Query(query, name);
  await printResults(results(answers), style, columns, print);
  return answers.problems();
}

/**
 * Prints the results and gives the problems. Gives null, having read nothing but the head, if this
 * query needs the whole input at once.
 */
export async function streamQuery(request: StreamRequest): Promise<string[] | null> {
  const { format, input, query } = request;
  if (isPerl(query)) return null;
  const head = decodeHead(input, request);
  if (!head) return null;
  return await (format === "csv" ? streamCsv : streamJsonLines)(request, head);
}
