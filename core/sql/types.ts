// What the drivers, the service and the browser agree on. All of it is JSON.

export const DRIVERS = ["sqlite", "postgres", "mysql"] as const;
export type Driver = (typeof DRIVERS)[number];

export const DEFAULT_PORTS = { postgres: 5432, mysql: 3306 };

export const TLS_MODES = ["prefer", "require", "verify", "off"] as const;

/** A number stays in the database's own digits, and a date is its text. */
export type Cell = null | boolean | string | { number: string } | { hex: string };

export type ScalarOrder =
  | "number"
  | "money"
  | "moment"
  | "duration"
  | "address"
  | "dictionary"
  | "bytes";

/** How the database orders a column whose cells are text to us. */
export type ColumnOrder = ScalarOrder | { labels: string[] } | { arrayOf: ColumnOrder } | {
  rangeOf: ColumnOrder;
};

export interface Statement {
  text: string;
  /** Where it starts in its script, counted from 1. */
  line: number;
}

export interface Rows {
  /** Empty for a statement that gives no rows. Names may repeat. */
  columns: string[];
  /** One for each column. With none, text is ordered by its bytes. */
  orders?: ColumnOrder[];
  rows: Cell[][];
  /** Which limit held further rows back, if one did. */
  cutBy: "rows" | "size" | null;
  /** How many rows were written to a stream, in place of being kept in `rows`. */
  streamed?: number;
}

export interface StatementReply extends Rows {
  /** How many rows were inserted, updated or deleted, where that applies. */
  changed: number | null;
  notices: string[];
}

export interface Result extends StatementReply {
  statement: Statement;
  milliseconds: number;
}

export interface Failure {
  kind: "connection" | "password" | "statement" | "timeout" | "cancelled";
  message: string;
  /** The line of the script at which it happened. */
  line?: number;
  /** The mistake is on no known line, and `line` only says which statement has it. */
  isStatementLine?: boolean;
}

/** What became of a script. It stops at its first failure, and the results before that stand. */
export interface SqlRun {
  results: Result[];
  failure: Failure | null;
  /** The script left a transaction open, so the changes in it were undone. */
  rolledBack: boolean;
  /** What a statement said before it failed, and references that the script left broken. */
  notices?: string[];
  /** How many cells of streamed CSV were changed, so that they would not be formulas. */
  guardedCells?: number;
}

export interface Column {
  name: string;
  type: string;
  isKey: boolean;
  isRequired: boolean;
}

export interface Table {
  /** Null where the table can be named without one. */
  schema: string | null;
  name: string;
  isView: boolean;
  columns: Column[];
}
