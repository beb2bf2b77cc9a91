// Reads what MySQL sends for one statement. It sends every row, whether wanted or not.
import type { Buffer } from "node:buffer";
import mysql, { type Connection, type FieldPacket, type ResultSetHeader } from "mysql2";
import { messageOf, systemCode } from "../../../runtime/errors.ts";
import { lineOfName } from "../mistake-line.ts";
import { DatabaseError, emptyReply, type RowCollector } from "../session.ts";
import type { Cell, ColumnOrder, StatementReply } from "../types.ts";

/** A fast server would otherwise keep this thread from all other work. */
const ROWS_BETWEEN_PAUSES = 2000;

const { Types } = mysql;
const NUMBERS = [
  ...[Types.TINY, Types.SHORT, Types.INT24, Types.LONG, Types.LONGLONG],
  ...[Types.DECIMAL, Types.NEWDECIMAL, Types.FLOAT, Types.DOUBLE],
];
/** Text, although the server gives them the binary character set. */
const ALWAYS_TEXT = [
  ...[Types.DATE, Types.NEWDATE, Types.TIME, Types.DATETIME, Types.TIMESTAMP, Types.YEAR],
  Types.JSON,
];
const BINARY_CHARSET = 63;
/** Set for dates too, and for text in a collation such as `utf8mb4_bin`. */
const BINARY_FLAG = 128;
const CHANGES_ROWS = /^(insert|update|delete|replace|load|with)\b/i;

function toCell(bytes: Buffer | null, { columnType, characterSet }: FieldPacket): Cell {
  if (bytes === null) return null;
  if (NUMBERS.includes(columnType!)) return { number: bytes.toString() };
  const isBinary = characterSet === BINARY_CHARSET && !ALWAYS_TEXT.includes(columnType!);
  return isBinary ? { hex: bytes.toString("hex") } : bytes.toString();
}

function orderOf({ columnType, flags }: FieldPacket): ColumnOrder {
  if (columnType === Types.TIME) return "duration";
  return ALWAYS_TEXT.includes(columnType!) || Number(flags) & BINARY_FLAG ? "bytes" : "dictionary";
}

function withPlace(error: unknown, sql: string): unknown {
  const message = messageOf(error);
  const line = systemCode(error) === "ER_PARSE_ERROR" && / at line (\d+)$/.exec(message)?.[1];
  if (line) return new DatabaseError("statement", message, Number(line) - 1);
  const name = /^Unknown column '(.+?)' in /.exec(message)?.[1];
  return name ? new DatabaseError("statement", message, lineOfName(sql, name, "mysql")) : error;
}

interface Fetched {
  answers: StatementReply[];
  /** What the server said of a statement that gave no rows. */
  status?: ResultSetHeader;
}

/** `cutShort` interrupts the statement, and is used when unwanted rows keep coming. */
export async function fetchReplies(
  connection: Connection,
  sql: string,
  collector: RowCollector,
  cutShort?: () => Promise<void>,
): Promise<Fetched> {
  const fetched: Fetched = { answers: [] };
  let fields: FieldPacket[] = [];
  let count = 0;
  let cutting: Promise<void> | undefined;

  function takeFields(given?: FieldPacket[]): void {
    fields = given ?? [];
    if (!given) return;
    const reply = { ...emptyReply(given.map(({ name }) => name)), orders: given.map(orderOf) };
    fetched.answers.push(reply);
    collector.begin(reply);
  }

  function takeStatus(status: ResultSetHeader): void {
    // A procedure's results are followed by a status that adds nothing.
    if (fetched.answers.length > 0) return;
    const changed = CHANGES_ROWS.test(sql) ? status.affectedRows : null;
    fetched.answers.push({ ...emptyReply(), changed });
    fetched.status = status;
  }

  function takeRow(row: (Buffer | null)[]): void {
    const answer = fetched.answers.at(-1)!;
    const cells = () => row.map((bytes, index) => toCell(bytes, fields[index]));
    if (!answer.cutBy) collector.keep(answer, cells());
    if (++count % ROWS_BETWEEN_PAUSES !== 0) return;
    // If that fails, the rows are merely read to their end.
    if (answer.cutBy) cutting ??= cutShort?.().catch(() => {});
    connection.pause();
    setTimeout(() => connection.resume());
  }

  const { promise: ended, resolve, reject } = Promise.withResolvers<void>();
  connection.query({ sql, rowsAsArray: true, typeCast: false })
    .on("fields", takeFields)
    .on("result", (sent: (Buffer | null)[] | ResultSetHeader) => {
      return Array.isArray(sent) ? takeRow(sent) : takeStatus(sent);
    })
    .on("error", reject)
    .on("end", resolve);
  try {
    await ended;
  } catch (error) {
    if (!cutting || systemCode(error) !== "ER_QUERY_INTERRUPTED") throw withPlace(error, sql);
  }
  // The interruption must not hit the next statement.
  await cutting;
  return fetched;
}
