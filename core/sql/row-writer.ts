// Writes results as CSV or JSON while they arrive. A write blocks while its reader is behind, which
// holds the database back too.
import { csvLines, jsonLines } from "./cells.ts";
import type { Cell } from "./types.ts";

export type StreamFormat = "csv" | "exact-csv" | "json";

/** A result smaller than this is written only once it is whole, so a failure prints none of it. */
const BATCH_CHARACTERS = 64 << 10;

export class RowWriter {
  /** How many cells were changed, so that they would not be formulas. */
  guarded = 0;
  /** Null between results. */
  private columns: string[] | null = null;
  private batch: Cell[][] = [];
  private batchSize = 0;
  private hasWrittenRows = false;
  /** An empty line stands between two results. */
  private separator = "";

  constructor(
    private readonly format: StreamFormat,
    private readonly write: (text: string) => void,
  ) {}

  begin(columns: string[]): void {
    this.end();
    this.columns = columns;
    this.hasWrittenRows = false;
  }

  add(row: Cell[], size: number): void {
    this.batch.push(row);
    this.batchSize += size;
    if (this.batchSize >= BATCH_CHARACTERS) this.flush();
  }

  end(): void {
    if (!this.columns) return;
    if (this.batch.length > 0) this.flush();
    if (this.format === "json") this.write(this.hasWrittenRows ? "\n]\n" : `${this.separator}[]\n`);
    else if (!this.hasWrittenRows) this.write(this.separator + this.csv([this.columns]));
    this.columns = null;
    this.separator = "\n";
  }

  private csv(rows: Cell[][]): string {
    return csvLines(rows, { exact: this.format === "exact-csv", onGuard: () => this.guarded++ });
  }

  private flush(): void {
    const [columns, rows] = [this.columns!, this.batch];
    const isJson = this.format === "json";
    const opening = () => this.separator + (isJson ? "[\n" : this.csv([columns]));
    const joint = isJson ? ",\n" : "";
    const lines = isJson ? jsonLines(columns, rows) : this.csv(rows);
    this.write((this.hasWrittenRows ? joint : opening()) + lines);
    this.batch = [];
    this.batchSize = 0;
    this.hasWrittenRows = true;
  }
}
