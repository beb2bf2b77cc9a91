// Sorting and filtering the rows that were fetched.
import { type Cell, cellKind, cellText } from "../../../core/sql/browser.ts";

export interface Sort {
  column: number;
  isDescending: boolean;
}

const KIND_ORDER = ["null", "boolean", "number", "text", "blob"];
const INTEGER = /^-?\d+$/;

const collator = new Intl.Collator(undefined, { numeric: true });

function compareCells(left: Cell, right: Cell): number {
  const byKind = KIND_ORDER.indexOf(cellKind(left)) - KIND_ORDER.indexOf(cellKind(right));
  if (byKind !== 0) return byKind;
  const [a, b] = [cellText(left), cellText(right)];
  if (cellKind(left) !== "number") return collator.compare(a, b);
  // Large integers differ in digits that a float would lose.
  return INTEGER.test(a) && INTEGER.test(b)
    ? Number(BigInt(a) - BigInt(b))
    : Number(a) - Number(b) || 0;
}

/** The rows with `filter` in any cell, whatever the case, in the order of `sort`. */
export function arrangeRows(rows: Cell[][], filter: string, sort: Sort | null): Cell[][] {
  const wanted = filter.trim().toLowerCase();
  const matching = wanted
    ? rows.filter((row) => row.some((cell) => cellText(cell).toLowerCase().includes(wanted)))
    : rows;
  if (!sort) return matching;
  const direction = sort.isDescending ? -1 : 1;
  return matching.toSorted((a, b) => direction * compareCells(a[sort.column], b[sort.column]));
}
