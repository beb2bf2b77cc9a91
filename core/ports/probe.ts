// What can be told about a port without asking another program.
import { within } from "../../runtime/deadline.ts";

const LOOPBACK = ["127.0.0.1", "::1"];
/** Windows takes two seconds to refuse a connection. */
const CONNECT_TIMEOUT_MS = 500;
const DROP_TIMEOUT_MS = 150;

function isBound(hostname: string, port: number): boolean {
  try {
    Deno.listen({ hostname, port }).close();
    return false;
  } catch (error) {
    return error instanceof Deno.errors.AddrInUse;
  }
}

export async function acceptsConnections(port: number): Promise<boolean> {
  const attempts = LOOPBACK.map((hostname) =>
    Deno.connect({ hostname, port }).then((connection) => void connection.close())
  );
  const first = Promise.any(attempts).then(() => true, () => false);
  return await within({ timeoutMs: CONNECT_TIMEOUT_MS }, first) ?? false;
}

/** Docker listens for a container from its start, and hangs up until the server inside does. */
export async function answerOn(port: number): Promise<"refused" | "dropped" | "accepted"> {
  using connection = await Deno.connect({ hostname: LOOPBACK[0], port }).catch(() => null);
  if (!connection) return "refused";
  const isDropped = connection.read(new Uint8Array(1)).then((size) => size === null, () => true);
  return await within({ timeoutMs: DROP_TIMEOUT_MS }, isDropped) ? "dropped" : "accepted";
}

/** Only Linux refuses to bind loopback while a server has every address. Elsewhere we knock too. */
export async function isPortFree(port: number, os = Deno.build.os): Promise<boolean> {
  if (LOOPBACK.some((hostname) => isBound(hostname, port))) return false;
  return os === "linux" || !await acceptsConnections(port);
}

/** Whether the server on this port has every address; null where only `listPorts` can tell. */
export function hasEveryAddress(port: number): boolean | null {
  return Deno.build.os === "linux" ? isBound("127.0.0.2", port) : null;
}
