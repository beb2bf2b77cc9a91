// Prints batch after batch, with the text that `formatResults` gives for all of them at once.
import { formatCsv } from "../csv-output.ts";
import { asJson, csvRow, formatResults, jsonLines, keysOf, type OutputStyle } from "../output.ts";

type Print = (text: string) => void;

export async function columnsOf(batches: AsyncIterable<unknown[]>): Promise<string[]> {
  const columns = new Set<string>();
  for await (const batch of batches) keysOf(batch).forEach((key) => columns.add(key));
  return [...columns];
}

function csvText(
  items: unknown[],
  columns: string[],
  isFirst: boolean,
  style: OutputStyle,
): string {
  const header = isFirst && columns.length > 0 ? formatCsv([columns], style) : "";
  return header + formatCsv(items.map((item) => csvRow(item, columns)), style);
}

/** Prints one result that is a list. Its items must all have the same keys. */
export function printList(batches: Iterable<unknown[]>, style: OutputStyle, print: Print): void {
  const isJson = style.format !== "csv" && style.format !== "jsonl";
  const closing = style.compact ? "]" : "\n]";
  let columns: string[] | undefined;
  for (const items of batches) {
    if (items.length === 0) continue;
    const isFirst = !columns;
    columns ??= keysOf(items);
    if (isJson) print((isFirst ? "[" : ",") + asJson(items, style).slice(1, -closing.length));
    else print(style.format === "csv" ? csvText(items, columns, isFirst, style) : jsonLines(items));
  }
  if (isJson) print(columns ? `${closing}\n` : "[]\n");
}

async function batchText(
  results: unknown[],
  style: OutputStyle,
  columns: string[],
  isFirst: boolean,
) {
  if (style.format === "csv") return csvText(results, columns, isFirst, style);
  if (style.format === "jsonl") return jsonLines(results);
  const separator = style.format === "yaml" && !isFirst ? "---\n" : "";
  return separator + await formatResults(results, style);
}

/** Prints one result for each document. */
export async function printResults(
  batches: AsyncIterable<unknown[]>,
  style: OutputStyle,
  columns: string[],
  print: Print,
): Promise<void> {
  // A lone result can print differently, so the first waits until there is a second.
  let waiting: unknown[] | null = [];
  for await (const batch of batches) {
    const results: unknown[] = waiting ? [...waiting, ...batch] : batch;
    const isFirst: boolean = waiting !== null;
    waiting = isFirst && results.length < 2 ? results : null;
    if (!waiting && results.length > 0) print(await batchText(results, style, columns, isFirst));
  }
  if (waiting) print(await formatResults(waiting, style));
}
