// CSV that a spreadsheet opens without running anything. It uses no Deno API.
import { formatExactJson, isMap } from "./exact-json.ts";

const FORMULA_START = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;
const PLAIN_NUMBER = /^[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

function cellText(cell: unknown): string {
  if (cell === null || cell === undefined) return "";
  return Array.isArray(cell) || isMap(cell) ? formatExactJson(cell, { indent: 0 }) : String(cell);
}

function formatCell(cell: unknown): string {
  const text = cellText(cell);
  const inert = FORMULA_START.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  // Some spreadsheets split at semicolons or tabs, which could start a new cell with a formula.
  return /[",;\t\r\n]|^ | $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row with its line feed. A formula-like cell gets a leading `'`; a structure becomes JSON. */
export function formatCsvRow(cells: readonly unknown[]): string {
  // A lone empty cell must not turn into a blank line, which readers skip.
  return `${cells.map(formatCell).join(",") || '""'}\n`;
}

export function formatCsv(rows: readonly (readonly unknown[])[]): string {
  return rows.map(formatCsvRow).join("");
}
