// One connection, whatever its database, and the running of statements on it.
import { messageOf } from "../../runtime/errors.ts";
import { firstLookAlike } from "../../runtime/text/hints.ts";
import { RowWriter, type StreamFormat } from "./row-writer.ts";
import type { Cell, Failure, Result, Rows, SqlRun, Statement, StatementReply } from "./types.ts";

/** How much of a script's results is kept. */
export interface Quota {
  /** For each result. */
  rows?: number;
  /** For all results together. */
  characters?: number;
}

export interface Session {
  /** One answer, or several from a stored procedure. */
  run(text: string, collector: RowCollector): StatementReply[] | Promise<StatementReply[]>;
  isInTransaction(): boolean | Promise<boolean>;
  /** The notices and warnings of the statement that has just failed. */
  noticesOfFailure?(): string[] | Promise<string[]>;
}

export interface ServerSession extends Session {
  /** Has the server end the running statement. */
  cancel(): Promise<void>;
  close(): Promise<void>;
}

/** A failure of which the driver knows more than its message. */
export class DatabaseError extends Error {
  /** `linesDown` counts from the statement's first line, if the place is known. */
  constructor(readonly kind: Failure["kind"], message: string, readonly linesDown?: number) {
    super(message);
  }
}

/** What a cell costs to hold and send, apart from its text. */
const CELL_OVERHEAD = 8;

function sizeOf(cell: Cell): number {
  if (typeof cell === "string") return CELL_OVERHEAD + cell.length;
  return CELL_OVERHEAD + (cell && typeof cell === "object" ? Object.values(cell)[0].length : 0);
}

export class RowCollector {
  readonly rowLimit: number;
  private room: number;

  constructor(
    { rows = Infinity, characters = Infinity }: Quota,
    private readonly writer?: RowWriter,
  ) {
    this.rowLimit = rows;
    this.room = characters;
  }

  /** Rows that are kept may be sorted later. */
  get keepsRows(): boolean {
    return !this.writer;
  }

  /** Call this once a result's columns are known, before its first row. */
  begin({ columns }: Rows): void {
    if (columns.length > 0) this.writer?.begin(columns);
  }

  /** Adds a row if the quota allows, and tells whether it did. */
  keep(target: Rows, row: Cell[]): boolean {
    const size = row.reduce((sum: number, cell) => sum + sizeOf(cell), 0);
    if ((target.streamed ?? target.rows.length) >= this.rowLimit) target.cutBy ??= "rows";
    else if (size > this.room) target.cutBy = "size";
    if (target.cutBy) return false;
    this.room -= size;
    if (this.writer && row.length > 0) {
      this.writer.add(row, size);
      target.streamed = (target.streamed ?? 0) + 1;
    } else target.rows.push(row);
    return true;
  }
}

export function emptyReply(columns: string[] = []): StatementReply {
  return { columns, rows: [], cutBy: null, changed: null, notices: [] };
}

export function toFailure(error: unknown): Failure {
  const kind = error instanceof DatabaseError ? error.kind : "connection";
  return { kind, message: messageOf(error) };
}

function statementFailure(error: unknown, { text, line }: Statement, isAlone: boolean): Failure {
  // SQL copied from a web page has characters that the database quotes but nobody can see.
  const lookAlike = firstLookAlike(messageOf(error));
  const message = messageOf(error) + (lookAlike ? `\nThat text has ${lookAlike}.` : "");
  const failure = { kind: "statement", message } as const;
  const linesDown = error instanceof DatabaseError ? error.linesDown : undefined;
  if (linesDown !== undefined) return { ...failure, line: line + linesDown };
  if (!text.includes("\n")) return { ...failure, line };
  return isAlone ? failure : { ...failure, line, isStatementLine: true };
}

export interface Script {
  statements: Statement[];
  quota: Quota;
  /** Writes the rows in this format as they arrive, and keeps none. */
  format?: StreamFormat;
}

export type Ending = Omit<SqlRun, "results">;

export interface RunListeners {
  report(results: Result[]): void;
  /** Takes the text of a script that has a `format`. */
  write(text: string): void;
  signal?: AbortSignal;
}

/** Runs statements in turn until one fails, reporting the results of each as they come. */
export async function runStatements(
  session: Session,
  { statements, quota, format }: Script,
  { report, write, signal }: RunListeners,
): Promise<Ending> {
  const writer = format && new RowWriter(format, write);
  const collector = new RowCollector(quota, writer);
  let failure: Failure | null = null;
  for (const statement of statements) {
    const started = performance.now();
    try {
      signal?.throwIfAborted();
      const answers = await session.run(statement.text, collector);
      writer?.end();
      const milliseconds = Math.round(performance.now() - started);
      report(answers.map((answer) => ({ ...answer, statement, milliseconds })));
    } catch (error) {
      failure = statementFailure(error, statement, statements.length === 1);
      break;
    }
  }
  try {
    const notices = failure && await session.noticesOfFailure?.();
    return {
      failure,
      rolledBack: await session.isInTransaction(),
      ...notices?.length ? { notices } : {},
      ...writer?.guarded ? { guardedCells: writer.guarded } : {},
    };
  } catch {
    // The connection is gone, and the failure already says so.
    return { failure, rolledBack: false };
  }
}
