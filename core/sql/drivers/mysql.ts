// MySQL and MariaDB.
import type { Buffer } from "node:buffer";
import mysql, { type Connection, type FieldPacket, type ResultSetHeader } from "mysql2";
import { systemCode } from "../../../runtime/errors.ts";
import { emptyAnswer, type RowKeeper, type ServerSession } from "../session.ts";
import type { ServerTarget } from "../target.ts";
import type { Answer, Cell } from "../types.ts";
import { CONNECT_SECONDS, connectionError, isSocket } from "./connecting.ts";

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
const IN_TRANSACTION_FLAG = 1;
const CHANGES_ROWS = /^(insert|update|delete|replace|load|with)\b/i;

function toCell(bytes: Buffer | null, { columnType, characterSet }: FieldPacket): Cell {
  if (bytes === null) return null;
  if (NUMBERS.includes(columnType!)) return { number: bytes.toString() };
  const isBinary = characterSet === BINARY_CHARSET && !ALWAYS_TEXT.includes(columnType!);
  return isBinary ? { hex: bytes.toString("hex") } : bytes.toString();
}

function dial(target: ServerTarget, encrypted: boolean): Promise<Connection> {
  const { host, port, database, user, password, ca } = target;
  const verifies = target.tls === "verify";
  const connection = mysql.createConnection({
    ...(isSocket(target) ? { socketPath: host } : { host, port }),
    database,
    user,
    password,
    ssl: encrypted ? { ca, rejectUnauthorized: verifies, verifyIdentity: verifies } : undefined,
    charset: "UTF8MB4_GENERAL_CI",
    connectTimeout: CONNECT_SECONDS * 1000,
    // A server must not be able to ask for our files, nor does it need to change its grammar.
    flags: ["-LOCAL_FILES", "-IGNORE_SPACE"],
  });
  return new Promise((resolve, reject) => {
    connection.on("error", reject);
    connection.connect((error) => {
      if (!error) return resolve(connection);
      connection.destroy();
      reject(error);
    });
  });
}

async function open(target: ServerTarget): Promise<Connection> {
  try {
    return await dial(target, target.tls !== "off" && !isSocket(target));
  } catch (error) {
    if (target.tls !== "prefer" || systemCode(error) !== "HANDSHAKE_NO_SSL_SUPPORT") throw error;
    return await dial(target, false);
  }
}

class MysqlSession implements ServerSession {
  private isLimited = false;
  private serverStatus = 0;

  constructor(private readonly connection: Connection, private readonly target: ServerTarget) {}

  async run(text: string, keeper: RowKeeper): Promise<Answer[]> {
    // Before every statement, since the one before may have changed them.
    if (this.target.readOnly) {
      await this.ask("SET SESSION TRANSACTION READ ONLY");
      await this.ask("START TRANSACTION READ ONLY");
    }
    const isLimited = Number.isFinite(keeper.rowLimit) && /^(select|with|\()/i.test(text) &&
      !/\binto\b/i.test(text);
    if (isLimited !== this.isLimited) await this.limitRows(isLimited, keeper);
    const { answers, warnings } = await this.fetch(text, keeper);
    if (warnings > 0) answers.at(-1)!.notices = await this.warnings();
    return answers;
  }

  /** Has the server stop at the row limit. Rows that a statement stores must not be limited. */
  private async limitRows(isLimited: boolean, { rowLimit }: RowKeeper): Promise<void> {
    await this.ask(`SET SESSION sql_select_limit = ${isLimited ? rowLimit + 1 : "DEFAULT"}`);
    this.isLimited = isLimited;
  }

  private fetch(sql: string, keeper: RowKeeper) {
    const answers: Answer[] = [];
    let fields: FieldPacket[] = [];
    let warnings = 0;
    const takeFields = (given?: FieldPacket[]) => {
      fields = given ?? [];
      if (given) answers.push(emptyAnswer(given.map(({ name }) => name)));
    };
    const takeRow = (row: (Buffer | null)[] | ResultSetHeader) => {
      if (Array.isArray(row)) {
        const answer = answers.at(-1)!;
        if (!answer.cutBy) {
          keeper.keep(
            answer,
            row.map((bytes, index) => toCell(bytes, fields[index])),
          );
        }
      } else if (answers.length === 0) {
        warnings = row.warningStatus;
        this.serverStatus = row.serverStatus;
        answers.push({
          ...emptyAnswer(),
          changed: CHANGES_ROWS.test(sql) ? row.affectedRows : null,
        });
      }
    };
    return new Promise<{ answers: Answer[]; warnings: number }>((resolve, reject) => {
      // A lost connection is told to the connection alone.
      this.connection.once("error", reject);
      const finish = () => {
        this.connection.off("error", reject);
        resolve({ answers, warnings });
      };
      this.connection.query({ sql, rowsAsArray: true, typeCast: false })
        .on("fields", takeFields).on("result", takeRow).on("error", reject).on("end", finish);
    });
  }

  private async ask<Reply>(sql: string): Promise<Reply> {
    const [reply] = await this.connection.promise().query(sql);
    return reply as Reply;
  }

  private async warnings(): Promise<string[]> {
    const rows = await this.ask<{ Level: string; Message: string }[]>("SHOW WARNINGS");
    return rows.map(({ Level, Message }) => `${Level}: ${Message}`);
  }

  async isInTransaction(): Promise<boolean> {
    if (this.target.readOnly) return false;
    // After a cancel the connection is gone, and the last status that it gave stands.
    const last = { serverStatus: this.serverStatus };
    const { serverStatus } = await this.ask<ResultSetHeader>("DO 0").catch(() => last);
    return (serverStatus & IN_TRANSACTION_FLAG) !== 0;
  }

  /** Ends the whole connection: an interrupted query alone can pass for a finished one. */
  cancel = async () => {
    const second = await open(this.target);
    await second.promise().query(`KILL ${this.connection.threadId}`).finally(() => second.end());
  };

  close(): Promise<void> {
    this.connection.end(() => {});
    this.connection.destroy();
    return Promise.resolve();
  }
}

export async function connect(target: ServerTarget): Promise<ServerSession> {
  try {
    return new MysqlSession(await open(target), target);
  } catch (error) {
    throw connectionError(target, error);
  }
}
