import { eastAsianWidth } from "get-east-asian-width";
import { isObject, toJson } from "../../runtime/json.ts";
import { paint, printable, type Style } from "./output.ts";

/** A value with a colour. Any other value is a cell too. */
export class Styled {
  constructor(readonly style: Style, readonly value: unknown) {}
}

export interface Table {
  head: string[];
  rows: unknown[][];
  /** What to say in place of a table with no rows. */
  empty?: string;
}

const GAP = "  ";

/** How many columns a text takes on a terminal. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const visible = text.replace(/\u200d.|\p{Mark}|\p{Emoji_Modifier}/gu, "");
  return Array.from(visible).reduce((width, glyph) => {
    return width + eastAsianWidth(glyph.codePointAt(0)!);
  }, 0);
}

function cellText(cell: unknown): string {
  if (cell instanceof Styled) return cellText(cell.value);
  if (cell === null || cell === undefined) return "-";
  return printable(typeof cell === "object" ? toJson(cell, 0) : String(cell));
}

export function formatTable({ head, rows, empty = "Nothing to show." }: Table): string {
  if (rows.length === 0) return empty;
  const all = [head.map((title) => new Styled("bold", title)), ...rows];
  const widths = head.map((_, column) =>
    all.reduce((widest, row) => Math.max(widest, displayWidth(cellText(row[column]))), 0)
  );
  const formatCell = (cell: unknown, column: number) => {
    const text = cellText(cell);
    const padding = " ".repeat(Math.max(0, widths[column] - displayWidth(text)));
    return (cell instanceof Styled ? paint(cell.style, text) : text) + padding;
  };
  return all.map((row) => row.map(formatCell).join(GAP).trimEnd()).join("\n");
}

function leaves(value: unknown, path: string): unknown[][] {
  const hasBranches = isObject(value) || (Array.isArray(value) && value.some(isObject));
  const entries = hasBranches ? Object.entries(value) : [];
  if (entries.length === 0) return path ? [[path, value]] : [];
  return entries.flatMap(([key, child]) => leaves(child, path ? `${path}.${key}` : key));
}

/** A default table for any JSON: one row per record of a list, or per value of an object. */
export function tableOf(value: unknown): Table {
  if (!Array.isArray(value)) return { head: ["Key", "Value"], rows: leaves(value, "") };
  if (!value.every(isObject)) return { head: ["Value"], rows: value.map((item) => [item]) };
  const head = [...new Set(value.flatMap((record) => Object.keys(record)))];
  return { head, rows: value.map((record) => head.map((key) => record[key])) };
}
