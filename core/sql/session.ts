// One connection, whatever its database, and the running of statements on it.
import { messageOf } from "../../runtime/errors.ts";
import type { Cell, Failure, Result, Rows, Run, Statement, StatementReply } from "./types.ts";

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
}

export interface ServerSession extends Session {
  /** Has the server end the running statement. */
  cancel(): Promise<void>;
  close(): Promise<void>;
}

/** A failure of which the driver knows more than its message. */
export class DatabaseError extends Error {
  /** `linesDown` counts from the statement's first line. */
  constructor(readonly kind: Failure["kind"], message: string, readonly linesDown = 0) {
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

  constructor({ rows = Infinity, characters = Infinity }: Quota) {
    this.rowLimit = rows;
    this.room = characters;
  }

  /** Adds a row if the quota allows, and tells whether it did. */
  keep(target: Rows, row: Cell[]): boolean {
    const size = row.reduce((sum: number, cell) => sum + sizeOf(cell), 0);
    if (target.rows.length >= this.rowLimit) target.cutBy ??= "rows";
    else if (size > this.room) target.cutBy = "size";
    if (target.cutBy) return false;
    this.room -= size;
    target.rows.push(row);
    return true;
  }
}

export function emptyReply(columns: string[] = []): StatementReply {
  return { columns, rows: [], cutBy: null, changed: null, notices: [] };
}

export function toFailure(error: unknown, line?: number): Failure {
  const known = error instanceof DatabaseError ? error : null;
  if (line === undefined) return { kind: known?.kind ?? "connection", message: messageOf(error) };
  return { kind: "statement", message: messageOf(error), line: line + (known?.linesDown ?? 0) };
}

export interface Script {
  statements: Statement[];
  quota: Quota;
}

export type Ending = Omit<Run, "results">;

/** Runs statements in turn until one fails, reporting the results of each as they come. */
export async function runStatements(
  session: Session,
  { statements, quota }: Script,
  report: (results: Result[]) => void,
  signal?: AbortSignal,
): Promise<Ending> {
  const collector = new RowCollector(quota);
  let failure: Failure | null = null;
  for (const statement of statements) {
    const started = performance.now();
    try {
      signal?.throwIfAborted();
      const answers = await session.run(statement.text, collector);
      const milliseconds = Math.round(performance.now() - started);
      report(answers.map((answer) => ({ ...answer, statement, milliseconds })));
    } catch (error) {
      failure = toFailure(error, statement.line);
      break;
    }
  }
  try {
    return { failure, rolledBack: await session.isInTransaction() };
  } catch {
    // The connection is gone, and the failure already says so.
    return { failure, rolledBack: false };
  }
}
