import { messageOf, systemCode } from "../errors.ts";

const REASONS: Record<string, string> = {
  ECONNREFUSED: "Connection refused",
  ECONNRESET: "The connection was closed before the answer was complete",
  EPIPE: "The connection was closed before the request was sent",
  ETIMEDOUT: "Connection timed out",
  EHOSTUNREACH: "No route to host",
  ENETUNREACH: "Network is unreachable",
  ENOTFOUND: "The host name is not known",
  EAI_AGAIN: "The host name could not be looked up",
};

/** Why a connection failed, in words. It never holds the address's path, query or password. */
export function failureReason(error: unknown): string {
  // One failure for each address that the name has.
  if (error instanceof AggregateError && error.errors[0]) return failureReason(error.errors[0]);
  const code = systemCode(error) ?? "";
  if (code.startsWith("HPE_")) return `The answer is not valid HTTP (${messageOf(error)})`;
  if (code.startsWith("Z_")) return `The body cannot be decompressed (${messageOf(error)})`;
  if (messageOf(error).includes("wrong version number")) return "That port does not speak TLS";
  return REASONS[code] ?? messageOf(error);
}
