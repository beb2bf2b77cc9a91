// MySQL and MariaDB.
import { connect as connectTcp } from "node:net";
import mysql, { type Connection, type ResultSetHeader } from "mysql2";
import { systemCode } from "../../../runtime/errors.ts";
import type { RowCollector, ServerSession } from "../session.ts";
import type { ServerTarget } from "../target.ts";
import type { StatementReply } from "../types.ts";
import { CONNECT_SECONDS, connectionError, isSocket } from "./connecting.ts";
import { fetchReplies } from "./mysql-rows.ts";

const IN_TRANSACTION_FLAG = 1;
/** Every server knows this one, so a connection starts with it. */
const FIRST_COLLATION = "utf8mb4_general_ci";
/** MariaDB lets one statement change the setting and write in the same breath. */
const LIFTS_READ_ONLY = /^(?!select\b)[^]*\b(tx|transaction)_read_only`?\s*:?=/i;

/**
 * The driver gives TLS no name for an IP address. TLS then checks the certificate against the
 * socket's `_host`, which is set only for a name, or else against "localhost".
 */
function openSocket(host: string, port: number) {
  return Object.assign(connectTcp({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}

function openConnection(target: ServerTarget, encrypted: boolean): Promise<Connection> {
  const { host, port, database, user, password, ca } = target;
  const verifies = target.tls === "verify";
  const connection = mysql.createConnection({
    ...(isSocket(target)
      ? { socketPath: host }
      : { host, port, stream: () => openSocket(host, port) }),
    database,
    user,
    password,
    ssl: encrypted ? { ca, rejectUnauthorized: verifies, verifyIdentity: verifies } : undefined,
    charset: FIRST_COLLATION,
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
    return await openConnection(target, target.tls !== "off" && !isSocket(target));
  } catch (error) {
    if (target.tls !== "prefer" || systemCode(error) !== "HANDSHAKE_NO_SSL_SUPPORT") throw error;
    return await openConnection(target, false);
  }
}

class MysqlSession implements ServerSession {
  private isLimited = false;
  private serverStatus = 0;
  /** The driver does not always tell a running query that its connection has gone. */
  private readonly lost = Promise.withResolvers<never>();

  constructor(private readonly connection: Connection, private readonly target: ServerTarget) {
    this.lost.promise.catch(() => {});
    connection.on("error", this.lost.reject).on("end", () => this.giveUp());
  }

  run(text: string, collector: RowCollector): Promise<StatementReply[]> {
    return Promise.race([this.answer(text, collector), this.lost.promise]);
  }

  /**
   * A variable or a cast has the connection's collation, and cannot be compared with a column of
   * another. So we change to the server's default, unless the database has ours.
   */
  async matchCollation(): Promise<void> {
    const [database] = await this.ask<{ name: string }[]>("SELECT @@collation_database AS name");
    if (database.name !== FIRST_COLLATION) await this.ask("SET NAMES utf8mb4");
  }

  private giveUp(): void {
    this.lost.reject(new Error("The server closed the connection."));
  }

  private async answer(text: string, collector: RowCollector): Promise<StatementReply[]> {
    // Before every statement, since the one before may have changed them.
    if (this.target.readOnly) {
      if (LIFTS_READ_ONLY.test(text)) throw new Error("A read-only profile stays read-only.");
      await this.ask("SET SESSION TRANSACTION READ ONLY");
      await this.ask("START TRANSACTION READ ONLY");
    }
    const isLimited = Number.isFinite(collector.rowLimit) && /^(select|with|\()/i.test(text) &&
      !/\binto\b/i.test(text);
    if (isLimited !== this.isLimited) await this.limitRows(isLimited, collector);
    // A query's own LIMIT overrides ours.
    const cutShort = isLimited ? () => this.kill("QUERY") : undefined;
    const { answers, status } = await fetchReplies(this.connection, text, collector, cutShort);
    this.serverStatus = status?.serverStatus ?? this.serverStatus;
    if (status?.warningStatus) answers.at(-1)!.notices = await this.warnings();
    return answers;
  }

  /** Has the server stop at the row limit. Rows that a statement stores must not be limited. */
  private async limitRows(isLimited: boolean, { rowLimit }: RowCollector): Promise<void> {
    await this.ask(`SET SESSION sql_select_limit = ${isLimited ? rowLimit + 1 : "DEFAULT"}`);
    this.isLimited = isLimited;
  }

  private async ask<Reply>(sql: string): Promise<Reply> {
    const [reply] = await Promise.race([this.connection.promise().query(sql), this.lost.promise]);
    return reply as Reply;
  }

  private async warnings(): Promise<string[]> {
    const rows = await this.ask<{ Level: string; Message: string }[]>("SHOW WARNINGS");
    return rows.map(({ Level, Message }) => `${Level}: ${Message}`);
  }

  async noticesOfFailure(): Promise<string[]> {
    const warnings = await this.warnings().catch(() => []);
    return warnings.filter((warning) => !warning.startsWith("Error:"));
  }

  async isInTransaction(): Promise<boolean> {
    if (this.target.readOnly) return false;
    // After a cancel the connection is gone, and the last status that it gave stands.
    const last = { serverStatus: this.serverStatus };
    const { serverStatus } = await this.ask<ResultSetHeader>("DO 0").catch(() => last);
    return (serverStatus & IN_TRANSACTION_FLAG) !== 0;
  }

  private async kill(what: "QUERY" | "CONNECTION"): Promise<void> {
    const second = await open(this.target);
    const order = `KILL ${what} ${this.connection.threadId}`;
    await second.promise().query(order).finally(() => second.end());
  }

  /** Ends the whole connection: an interrupted query alone can pass for a finished one. */
  cancel = () => this.kill("CONNECTION").then(() => this.giveUp());

  close(): Promise<void> {
    this.connection.end(() => {});
    this.connection.destroy();
    return Promise.resolve();
  }
}

export async function connect(target: ServerTarget): Promise<ServerSession> {
  try {
    const session = new MysqlSession(await open(target), target);
    // A proxy may refuse this, and most queries work without it.
    await session.matchCollation().catch(() => {});
    return session;
  } catch (error) {
    throw connectionError(target, error);
  }
}
