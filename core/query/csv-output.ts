// CSV that a spreadsheet opens without running anything. It uses no Deno API.
import { formatExactJson, isMap } from "./exact-json.ts";

/** A formula, or the `sep=;` that tells a reader the delimiter. */
const INSTRUCTION = /^(?:\s*[=+\-@＝＋－＠]|[\t\r]|sep=[^]?[,;\t]*$)/i;
const PLAIN_NUMBER = /^[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

function cellText(cell: unknown): string {
  if (cell === null || cell === undefined) return "";
  return Array.isArray(cell) || isMap(cell) ? formatExactJson(cell, { indent: 0 }) : String(cell);
}

function formatCell(cell: unknown): string {
  const text = cellText(cell);
  const inert = INSTRUCTION.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  // Some spreadsheets split at semicolons or tabs, which could start a new cell with a formula.
  return /[",;|\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row with its line feed. A formula-like cell gets a leading `'`; a structure becomes JSON. */
export function formatCsvRow(cells: readonly unknown[]): string {
  const row = cells.map(formatCell).join(",");
  // Readers skip a row with no content, unless a cell in it is quoted.
  return /^,*$/.test(row) ? `""${row}\n` : `${row}\n`;
}

export function formatCsv(rows: readonly (readonly unknown[])[]): string {
  return rows.map(formatCsvRow).join("");
}
