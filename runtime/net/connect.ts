// Opens the connection for a request: directly or through a proxy, with TLS for https.
import { once } from "node:events";
import { connect as connectTcp, isIP, type Socket } from "node:net";
import type { ConnectionOptions, TLSSocket } from "node:tls";
import { systemCode, UserError } from "../errors.ts";
import { readLossyText } from "../text/decode.ts";
import type { Env } from "../types.ts";
import { failureReason } from "./failures.ts";
import { connectToHost, type Endpoint, endpointOf, formatEndpoint } from "./hosts.ts";
import { proxyFor } from "./proxy-settings.ts";
import { openHttpTunnel, openSocksTunnel } from "./tunnels.ts";

export interface ConnectOptions {
  /** Where the proxy variables are read. */
  env: Env;
  signal?: AbortSignal;
  /** A PEM file with the authorities to trust in place of the usual ones, as curl's `--cacert`. */
  caFile?: string;
  /** Accepts any certificate. The socket's `authorizationError` says what was wrong with it. */
  insecure?: boolean;
}

export interface Connection {
  socket: Socket;
  /** The proxy that the socket ends at, if it is to forward the request itself. */
  forwardingProxy: URL | null;
}

const SOCKS_PORT = 1080;
const SELF_SIGNED = "DEPTH_ZERO_SELF_SIGNED_CERT";

function readAuthorities(file: string): string {
  const text = readLossyText(file);
  if (text?.includes("-----BEGIN CERTIFICATE-----")) return text;
  throw new UserError(
    text === null ? `There is no CA file ${file}.` : `${file} holds no certificate.`,
    "Name a PEM file with the authority's certificate.",
  );
}

/** Waits for a new socket. The signal ends it at any later time too. */
async function whenReady<S extends Socket>(socket: S, event: string, signal?: AbortSignal) {
  const abort = () => socket.destroy(new Error("The request was cancelled"));
  // Whoever reads the socket hears of its errors. With no listener, one would end the process.
  socket.on("error", () => {}).on("close", () => signal?.removeEventListener("abort", abort));
  signal?.addEventListener("abort", abort);
  if (signal?.aborted) abort();
  await once(socket, event);
  return socket;
}

function openTcp({ host, port }: Endpoint, signal?: AbortSignal): Promise<Socket> {
  return connectToHost(host, (host) => {
    const socket = connectTcp({ host, port, autoSelectFamily: true, noDelay: true });
    return whenReady(socket, "connect", signal);
  });
}

/** Closes the socket if the next step fails. */
async function closeOnFailure<T>(socket: Socket, step: Promise<T>): Promise<T> {
  try {
    return await step;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

async function startTls(
  socket: Socket,
  host: string,
  trust: ConnectionOptions,
  signal?: AbortSignal,
): Promise<TLSSocket> {
  const { connect } = await import("node:tls");
  const servername = isIP(host) ? undefined : host;
  return await whenReady(connect({ ...trust, socket, host, servername }), "secureConnect", signal);
}

async function openProxy(proxy: URL, target: Endpoint, isSecure: boolean, signal?: AbortSignal) {
  const isSocks = proxy.protocol.startsWith("socks");
  const endpoint = endpointOf(proxy, isSocks ? SOCKS_PORT : undefined);
  try {
    let socket = await openTcp(endpoint, signal);
    if (proxy.protocol === "https:") {
      socket = await closeOnFailure(socket, startTls(socket, endpoint.host, {}, signal));
    }
    if (!isSocks && !isSecure) return { socket, forwardingProxy: proxy };
    const openTunnel = isSocks ? openSocksTunnel : openHttpTunnel;
    await closeOnFailure(socket, openTunnel(socket, proxy, target));
    return { socket, forwardingProxy: null };
  } catch (error) {
    throw new Error(`The proxy ${formatEndpoint(endpoint)} failed: ${failureReason(error)}`);
  }
}

async function connectTrusting(
  url: URL,
  options: ConnectOptions,
  ca?: string,
): Promise<Connection> {
  const { env, signal, insecure } = options;
  const isSecure = url.protocol === "https:";
  const target = endpointOf(url);
  const proxy = proxyFor(url, env);
  const { socket, forwardingProxy } = proxy
    ? await openProxy(proxy, target, isSecure, signal)
    : { socket: await openTcp(target, signal), forwardingProxy: null };
  if (!isSecure) return { socket, forwardingProxy };
  const handshake = startTls(socket, target.host, { ca, rejectUnauthorized: !insecure }, signal);
  return { socket: await closeOnFailure(socket, handshake), forwardingProxy };
}

function namedCertificates(env: Env): string {
  const files = [env.DENO_CERT, env.NODE_EXTRA_CA_CERTS, env.SSL_CERT_FILE];
  return files.flatMap((file) => (file && readLossyText(file)) || []).join("\n");
}

/** The socket is a `TLSSocket` for an https address. The caller destroys it. */
export async function openConnection(url: URL, options: ConnectOptions): Promise<Connection> {
  const { env, caFile } = options;
  if (url.protocol !== "https:") return await connectTrusting(url, options);
  if (caFile) return await connectTrusting(url, options, readAuthorities(caFile));
  // Deno's own store refuses a server whose certificate is an authority too, as those of
  // `openssl req -x509` are. Given as `ca`, the same certificate is checked as curl checks it.
  try {
    const connection = await connectTrusting(url, options);
    if (String((connection.socket as TLSSocket).authorizationError) !== SELF_SIGNED) {
      return connection;
    }
    connection.socket.destroy();
  } catch (error) {
    if (systemCode(error) !== SELF_SIGNED) throw error;
  }
  return await connectTrusting(url, options, namedCertificates(env) || undefined);
}
