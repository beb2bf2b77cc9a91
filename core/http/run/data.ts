// The rows of a `--data` file.
import { UserError } from "../../../runtime/errors.ts";
import type { JsonObject } from "../../../runtime/json.ts";
import { decodeText } from "../../../runtime/text/decode.ts";
import { isMap } from "../../query/exact-json.ts";
import { forScript } from "./scopes.ts";

const NEXT_STEP =
  "Save it in UTF-8, as CSV whose first row has the names or as a JSON list of objects.";

/** Postman reads a number as one. A cell such as `007` stays text, so that it is sent whole. */
function cellValue(cell: unknown): unknown {
  return /^-?[\d.]+$/.test(String(cell)) && String(Number(cell)) === cell ? Number(cell) : cell;
}

async function readRecords(format: "csv" | "json", name: string, bytes: Uint8Array) {
  const { openSource, readDocuments } = await import("../../query/read.ts");
  try {
    const source = openSource(format, { name, bytes }, { header: true });
    return (await readDocuments(format, source)).flat();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    // Some of the reader's advice names flags that only the query commands have.
    const [cause, ...advice] = error.message.split("\n");
    const usable = advice.filter((line) => !/(^|\s)--\w|dashboard /.test(line));
    throw new UserError([cause, ...usable].join("\n"), NEXT_STEP);
  }
}

/** CSV with a header row, or a JSON list of objects. */
export async function readDataRows(name: string, bytes: Uint8Array): Promise<JsonObject[]> {
  const isJson = /\.jsonl?$/i.test(name) || /^\s*[[{]/.test(decodeText(bytes));
  const rows = await readRecords(isJson ? "json" : "csv", name, bytes);
  if (rows.length === 0 || !rows.every(isMap)) {
    throw new UserError(`${name} holds no rows of data.`, NEXT_STEP);
  }
  const convert = isJson ? forScript : cellValue;
  return rows.map((row) => {
    return Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, convert(cell)]));
  });
}
