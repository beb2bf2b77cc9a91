import {
  cellKind,
  cellText,
  type Failure,
  type Result,
  ROLLED_BACK,
  type Run,
  summarise,
  toCsv,
  toJsonRecords,
} from "../../../core/sql/browser.ts";
import { download } from "../workspace/download.ts";
import { drawGrid } from "./grid.ts";

const PAGE_ROWS = 100;
/** A script of many statements shows only those that gave rows, and its last. */
const MAX_TABS = 30;

const CUT_BY = {
  rows: "There are more rows than the limit. An export holds only those fetched.",
  size: "The rest is too large for a browser. Use dashboard sql to get all of it.",
};

/** The last run, with one of its results in the grid. */
export class Results {
  all: readonly Result[] = [];
  failure: Failure | null = null;
  rolledBack = "";
  index = 0;
  page = 0;
  viewer = { isOpen: false, column: "", kind: "", text: "" };

  constructor(private readonly table: HTMLTableElement) {}

  get current(): Result | null {
    return this.all[this.index] ?? null;
  }

  get hasGrid(): boolean {
    return Boolean(this.current?.columns.length);
  }

  get tabs(): { index: number; label: string; title: string }[] {
    const isFew = this.all.length <= MAX_TABS;
    return this.all.flatMap((result, index) => {
      const isShown = isFew || result.columns.length > 0 || index === this.all.length - 1;
      const title = result.statement.text.slice(0, 200);
      return isShown ? [{ index, label: `#${index + 1} · ${summarise(result)}`, title }] : [];
    });
  }

  get summary(): string {
    return this.current ? `${summarise(this.current)} · ${this.current.milliseconds} ms` : "";
  }

  get remarks(): string {
    const { notices = [], cutBy } = this.current ?? {};
    return (cutBy ? [...notices, CUT_BY[cutBy]] : notices).join("\n");
  }

  get pageCount(): number {
    return Math.ceil((this.current?.rows.length ?? 0) / PAGE_ROWS);
  }

  get range(): string {
    const total = this.current?.rows.length ?? 0;
    const skipped = this.page * PAGE_ROWS;
    return `${skipped + 1}–${Math.min(skipped + PAGE_ROWS, total)} of ${total}`;
  }

  /** Opens on the last result that has rows. */
  show({ results, failure, rolledBack }: Run): void {
    this.all = Object.freeze(results);
    this.failure = failure;
    this.rolledBack = rolledBack ? ROLLED_BACK : "";
    const withRows = results.findLastIndex(({ columns }) => columns.length > 0);
    this.select(withRows < 0 ? results.length - 1 : withRows);
  }

  select(index: number): void {
    this.index = index;
    this.turnTo(0);
  }

  turnTo(page: number): void {
    this.page = page;
    const { columns = [], rows = [] } = this.current ?? {};
    const skipped = page * PAGE_ROWS;
    drawGrid(this.table, columns, rows.slice(skipped, skipped + PAGE_ROWS), skipped);
  }

  openCell(row: number, column: number): void {
    const { columns, rows } = this.current!;
    const cell = rows[this.page * PAGE_ROWS + row][column];
    const kind = cellKind(cell);
    this.viewer = { isOpen: true, column: columns[column], kind, text: cellText(cell) };
  }

  exportCsv(name: string): void {
    // Without the mark, Excel takes the file for a legacy code page.
    download(`${name}.csv`, `\ufeff${toCsv(this.current!)}`, "text/csv");
  }

  exportJson(name: string): void {
    download(`${name}.json`, toJsonRecords(this.current!), "application/json");
  }
}
