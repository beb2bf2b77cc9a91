// What connecting to either kind of server has in common.
import { messageOf, systemCode } from "../../../runtime/errors.ts";
import { DatabaseError } from "../session.ts";
import type { ServerTarget } from "../target.ts";

export const CONNECT_SECONDS = 10;

const CHECK_ADDRESS = "Check the host and port, and that the server is running.";

const EXPLANATIONS: Record<string, string> = {
  ECONNREFUSED: `nothing listens there.\n${CHECK_ADDRESS}`,
  ENOENT: `there is no such socket.\n${CHECK_ADDRESS}`,
  ENOTFOUND: "that name is unknown.\nCheck the host.",
  ETIMEDOUT: `it did not answer within ${CONNECT_SECONDS} s.\n${CHECK_ADDRESS}`,
  PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED:
    "the password is wrong, or this MySQL account needs a secure connection to log in.\n" +
    `Set "tls" to "require", or give the server's socket file as the host.`,
};
EXPLANATIONS.CONNECT_TIMEOUT = EXPLANATIONS.ETIMEDOUT;

/** How a server says that the password is wrong or missing. Without TLS, MySQL offers its key. */
const BAD_PASSWORD = ["28P01", "ER_ACCESS_DENIED_ERROR", "PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED"];

export function isSocket({ host }: ServerTarget): boolean {
  return host.startsWith("/");
}

export function connectionError(target: ServerTarget, error: unknown): DatabaseError {
  const code = systemCode(error) ?? "";
  const where = isSocket(target) ? target.host : `${target.host}:${target.port}`;
  const message = `Cannot connect to ${where}: ${EXPLANATIONS[code] ?? messageOf(error)}`;
  return new DatabaseError(BAD_PASSWORD.includes(code) ? "password" : "connection", message);
}
