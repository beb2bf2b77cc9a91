// What host names mean. It imports nothing, so a check of a port can afford it.

/** `localhost` and every name under it, which need no hosts entry (RFC 6761). */
const LOCAL_NAME = /(^|\.)localhost\.?$/i;
const LOCAL_ADDRESS = /^(127(\.\d{1,3}){3}|0\.0\.0\.0|::1?|::ffff:7f[\da-f]{2}:[\da-f]+)$/i;

export interface Endpoint {
  /** A name or an address; an IPv6 address has no brackets. */
  host: string;
  port: number;
}

export function endpointOf(url: URL, defaultPort = url.protocol === "https:" ? 443 : 80): Endpoint {
  return { host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port) || defaultPort };
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

export function isThisMachine(host: string): boolean {
  return LOCAL_NAME.test(host) || LOCAL_ADDRESS.test(host);
}

/** Connects to a host. A local name is tried on both loopback addresses, without asking DNS. */
export async function connectToHost<T>(host: string, connect: (host: string) => Promise<T>) {
  if (!LOCAL_NAME.test(host)) return await connect(host);
  try {
    return await connect("127.0.0.1");
  } catch (error) {
    // The machine may have no IPv6, so the first failure says more.
    return await connect("::1").catch(() => Promise.reject(error));
  }
}
