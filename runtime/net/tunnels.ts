// Asking a proxy to join a connection to the server: HTTP's CONNECT, and SOCKS 5.
import { Buffer } from "node:buffer";
import type { Socket } from "node:net";
import { unescape } from "node:querystring";
import { type Endpoint, formatEndpoint } from "./hosts.ts";

const MAX_REPLY_BYTES = 64 << 10;

/** Reads up to the end of the reply's headers. The proxy then waits for us. */
function exchange(socket: Socket, message: string): Promise<string> {
  return new Promise((resolve, reject) => {
    let reply = "";
    const onClose = () => reject(socket.errored ?? new Error("it closed the connection"));
    const onData = (chunk: Buffer) => {
      reply += chunk.toString("latin1");
      if (reply.length > MAX_REPLY_BYTES) return reject(new Error("its reply has no end"));
      if (!reply.includes("\r\n\r\n")) return;
      socket.off("data", onData).off("close", onClose);
      resolve(reply);
    };
    socket.on("data", onData).on("close", onClose).write(message);
  });
}

/** The user and password that an address holds, if it holds any. */
function credentialsOf({ username, password }: URL): [string, string] | null {
  return username || password ? [unescape(username), unescape(password)] : null;
}

/** The same as the value of an `Authorization` header. */
export function basicAuthorization(url: URL): string | null {
  const credentials = credentialsOf(url);
  return credentials && `Basic ${Buffer.from(credentials.join(":")).toString("base64")}`;
}

export async function openHttpTunnel(socket: Socket, proxy: URL, target: Endpoint): Promise<void> {
  const authority = formatEndpoint(target);
  const login = basicAuthorization(proxy);
  const lines = [`CONNECT ${authority} HTTP/1.1`, `Host: ${authority}`];
  if (login) lines.push(`Proxy-Authorization: ${login}`);
  const reply = await exchange(socket, `${lines.join("\r\n")}\r\n\r\n`);
  const status = /^HTTP\/\S+ (\d{3})/.exec(reply)?.[1];
  if (!status?.startsWith("2")) throw new Error(`it answered ${status ?? "without HTTP"}`);
}

/** The proxy resolves the name. */
export async function openSocksTunnel(socket: Socket, proxy: URL, destination: Endpoint) {
  const { default: { SocksClient } } = await import("socks");
  const [userId, password] = credentialsOf(proxy) ?? [];
  await SocksClient.createConnection({
    // The socket is connected already, so the address is only there to pass validation.
    proxy: { type: 5, host: proxy.hostname, port: 0, userId, password },
    existing_socket: socket,
    command: "connect",
    destination,
  });
}
