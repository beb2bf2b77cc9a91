// SQLite blocks its thread, so only a script host may load this.
import { DatabaseSync, type SQLOutputValue } from "node:sqlite";
import { messageOf } from "../../../runtime/errors.ts";
import { isFile } from "../../../runtime/files/read.ts";
import { DatabaseError, emptyReply, type RowCollector } from "../session.ts";
import { type FileTarget, IN_MEMORY } from "../target.ts";
import type { Cell, StatementReply } from "../types.ts";

/** How long to wait for another program's lock. */
const BUSY_MS = 5000;
const CHANGES_ROWS = /^(insert|update|delete|replace|with)\b/i;

function toCell(value: SQLOutputValue): Cell {
  if (value === null || typeof value === "string") return value;
  if (typeof value === "object") return { hex: value.toHex() };
  // An integer comes as a bigint, so this is a REAL, which SQLite writes with a point.
  const isWholeReal = typeof value === "number" && /^-?\d+$/.test(String(value));
  return { number: isWholeReal ? `${value}.0` : String(value) };
}

function run(database: DatabaseSync, text: string, collector: RowCollector): StatementReply {
  const statement = database.prepare(text);
  // SQLite takes the first statement of a text and says nothing of the rest.
  if (/;$/.test(statement.sourceSQL) && statement.sourceSQL.length < text.length) {
    throw new Error("Cannot tell where this statement ends. Run it on its own.");
  }
  statement.setReadBigInts(true);
  const answer = emptyReply(statement.columns().map(({ name }) => name));
  if (answer.columns.length === 0) {
    const { changes } = statement.run();
    return { ...answer, changed: CHANGES_ROWS.test(text) ? Number(changes) : null };
  }
  statement.setReturnArrays(true);
  // A change is committed, or refused, only after its last row.
  const mustFinish = CHANGES_ROWS.test(text) && /\breturning\b/i.test(text);
  for (const row of statement.iterate() as Iterable<unknown> as Iterable<SQLOutputValue[]>) {
    if (!collector.keep(answer, row.map(toCell)) && !mustFinish) break;
  }
  return answer;
}

function runOrExplain(
  database: DatabaseSync,
  text: string,
  collector: RowCollector,
): StatementReply {
  try {
    return run(database, text, collector);
  } catch (error) {
    if (!messageOf(error).startsWith("too many attached databases")) throw error;
    throw new Error("ATTACH and VACUUM are not possible here. Use the sqlite3 program for them.");
  }
}

function openFile({ file, readOnly }: FileTarget): DatabaseSync {
  let database: DatabaseSync | undefined;
  try {
    // SQLite would make an empty database of a mistyped name.
    if (file !== IN_MEMORY && !isFile(file)) throw new Error("there is no such file");
    database = new DatabaseSync(file, { readOnly });
    database.exec(`PRAGMA busy_timeout = ${BUSY_MS}; PRAGMA schema_version`);
    return database;
  } catch (error) {
    database?.close();
    throw new DatabaseError("connection", `Cannot open ${file}: ${messageOf(error)}.`);
  }
}

export function open(target: FileTarget) {
  const database = openFile(target);
  return {
    run: (text: string, collector: RowCollector) => [runOrExplain(database, text, collector)],
    isInTransaction: () => !target.readOnly && database.isTransaction,
    close: () => database.close(),
  };
}
