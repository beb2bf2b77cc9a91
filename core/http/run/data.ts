// The rows of a `--data` file.
import { UserError } from "../../../runtime/errors.ts";
import type { JsonObject } from "../../../runtime/json.ts";
import { decodeText } from "../../../runtime/text/decode.ts";
import { isMap } from "../../query/exact-json.ts";
import { forScript } from "./scopes.ts";

/** Postman reads a number as one. A cell such as `007` stays text, so that it is sent whole. */
function cellValue(cell: unknown): unknown {
  return /^-?[\d.]+$/.test(String(cell)) && String(Number(cell)) === cell ? Number(cell) : cell;
}

/** CSV with a header row, or a JSON list of objects. */
export async function readDataRows(name: string, bytes: Uint8Array): Promise<JsonObject[]> {
  const { openSource, readDocuments } = await import("../../query/mod.ts");
  const isJson = /\.jsonl?$/i.test(name) || /^\s*[[{]/.test(decodeText(bytes));
  const format = isJson ? "json" : "csv";
  const documents = await readDocuments(
    format,
    openSource(format, { name, bytes }, { header: true }),
  );
  const rows = documents.flat();
  if (rows.length === 0 || !rows.every(isMap)) {
    throw new UserError(
      `${name} holds no rows of data.`,
      "Write CSV with a row of names and then a row for each iteration, or a JSON list of objects.",
    );
  }
  const convert = isJson ? forScript : cellValue;
  return rows.map((row) => {
    return Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, convert(cell)]));
  });
}
