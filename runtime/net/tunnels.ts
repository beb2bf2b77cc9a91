// Asking a proxy to join a connection to the server: HTTP's CONNECT, and SOCKS 5 (RFC 1928, 1929).
import { Buffer } from "node:buffer";
import type { Socket } from "node:net";
import { basicAuthorization, credentialsOf } from "./credentials.ts";
import { type Endpoint, formatEndpoint } from "./hosts.ts";

const MAX_REPLY_BYTES = 64 << 10;
const SOCKS = { version: 5, noLogin: 0, password: 2, connect: 1, ipv4: 1, name: 3 };

/** Sends a message, and reads until the reply is complete. Both protocols then wait for us. */
function exchange(socket: Socket, message: Uint8Array, isComplete: (reply: Buffer) => boolean) {
  return new Promise<Buffer>((resolve, reject) => {
    let reply = Buffer.alloc(0);
    const onClose = () => reject(socket.errored ?? new Error("it closed the connection"));
    const onData = (chunk: Buffer) => {
      reply = Buffer.concat([reply, chunk]);
      if (reply.length > MAX_REPLY_BYTES) return reject(new Error("its reply has no end"));
      if (!isComplete(reply)) return;
      socket.off("data", onData).off("close", onClose);
      resolve(reply);
    };
    socket.on("data", onData).on("close", onClose).write(message);
  });
}

export async function openHttpTunnel(socket: Socket, proxy: URL, target: Endpoint): Promise<void> {
  const authority = formatEndpoint(target);
  const login = basicAuthorization(proxy);
  const lines = [`CONNECT ${authority} HTTP/1.1`, `Host: ${authority}`];
  if (login) lines.push(`Proxy-Authorization: ${login}`);
  const message = Buffer.from(`${lines.join("\r\n")}\r\n\r\n`);
  const reply = await exchange(socket, message, (reply) => reply.includes("\r\n\r\n"));
  const status = /^HTTP\/\S+ (\d{3})/.exec(reply.toString("latin1"))?.[1];
  if (!status?.startsWith("2")) throw new Error(`it answered ${status ?? "without HTTP"}`);
}

function withLength(text: string): number[] {
  const bytes = Buffer.from(text);
  if (bytes.length > 255) throw new Error("a name or password is too long for SOCKS");
  return [bytes.length, ...bytes];
}

/** A reply to a connect request ends with an address, whose type gives its length, and a port. */
function isWholeSocksReply(reply: Buffer): boolean {
  if (reply.length < 5) return reply.length >= 2 && reply[1] !== 0;
  const addressBytes = { [SOCKS.ipv4]: 4, [SOCKS.name]: 1 + reply[4] }[reply[3]] ?? 16;
  return reply.length >= 4 + addressBytes + 2;
}

/** The proxy resolves the name. */
export async function openSocksTunnel(socket: Socket, proxy: URL, { host, port }: Endpoint) {
  const ask = async (bytes: number[], isComplete = (reply: Buffer) => reply.length >= 2) =>
    (await exchange(socket, Buffer.from(bytes), isComplete))[1];
  const credentials = credentialsOf(proxy);
  const offered = credentials ? [SOCKS.noLogin, SOCKS.password] : [SOCKS.noLogin];
  const method = await ask([SOCKS.version, offered.length, ...offered]);
  if (!offered.includes(method)) throw new Error("it wants a login");
  if (method === SOCKS.password && await ask([1, ...credentials!.flatMap(withLength)]) !== 0) {
    throw new Error("it refused the password");
  }
  const address = [SOCKS.name, ...withLength(host), port >> 8, port & 255];
  const failure = await ask([SOCKS.version, SOCKS.connect, 0, ...address], isWholeSocksReply);
  if (failure !== 0) throw new Error(`it could not reach the server (SOCKS error ${failure})`);
}
