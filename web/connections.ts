// Accepts connections, and records who is at the other end of each.
import type { SocketOwner, SocketOwners } from "../core/auth/socket-owners.ts";
import { UserError } from "../runtime/errors.ts";
import { sleep } from "../runtime/time.ts";

const ACCEPT_RETRY_MS = 100;

function plainAddress({ hostname, port }: Deno.NetAddr) {
  return { hostname: hostname.replace(/^::ffff:/, ""), port };
}

/** The other end of one connection. */
export class Client {
  private readonly endpoints;
  private lookup?: Promise<SocketOwner>;

  constructor({ remoteAddr, localAddr }: Deno.TcpConn, private readonly owners: SocketOwners) {
    this.endpoints = { client: plainAddress(remoteAddr), server: plainAddress(localAddr) };
  }

  get address(): string {
    return this.endpoints.client.hostname;
  }

  /** For a loopback connection. The system is asked once, unless it fails to answer. */
  readonly account = (): Promise<SocketOwner> => {
    return this.lookup ??= this.owners.ownerOf(this.endpoints).then((owner) => {
      if (owner === "failed") this.lookup = undefined;
      return owner;
    });
  };
}

export function closeQuietly(connection: Deno.TcpConn | undefined): void {
  try {
    connection?.close();
  } catch {
    // A finished pipe has closed it already.
  }
}

/** Ends when the listener is closed. */
export async function acceptAll(listener: Deno.TcpListener, handle: (conn: Deno.TcpConn) => void) {
  while (true) {
    let connection: Deno.TcpConn | undefined;
    try {
      connection = await listener.accept();
      handle(connection);
    } catch (error) {
      if (connection) closeQuietly(connection);
      else if (error instanceof Deno.errors.BadResource) return;
      // Out of descriptors, most likely: wait for some to come back.
      else await sleep(ACCEPT_RETRY_MS);
    }
  }
}

type ServeConnection = (
  connection: Deno.TcpConn,
  signal: AbortSignal,
  handler: Deno.ServeHandler<Deno.NetAddr>,
  onError: (error: unknown) => Response,
  onListen: () => void,
) => Deno.HttpServer;

/**
 * `Deno.serve` for one connection. The public function does not tell which connection a request
 * came on, and the client's port cannot stand in for that: another account can take a port as
 * soon as the owner has closed it. This one is undocumented, but we ship the Deno that has it.
 */
export function connectionServer(): ServeConnection {
  const deno = Deno as unknown as { internal: symbol } & Record<symbol, Record<string, unknown>>;
  const serve = deno[deno.internal]?.serveHttpOnConnection;
  if (typeof serve === "function") return serve as ServeConnection;
  throw new UserError(`Cannot serve with Deno ${Deno.version.deno}.`, "Use Deno 2.9.");
}
