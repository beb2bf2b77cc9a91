// Which proxy the environment names for an address, by curl's rules.
import { BlockList, isIP } from "node:net";
import { UserError } from "../errors.ts";
import type { Env } from "../types.ts";
import { type Endpoint, endpointOf, isThisMachine } from "./hosts.ts";

const PROXY_PROTOCOL = /^(https?|socks5h?):$/;

function isInRange(host: string, range: string): boolean {
  const [base, bits] = range.split("/");
  const version = isIP(base);
  const width = version === 4 ? 32 : 128;
  const prefix = Number(bits ?? width);
  if (isIP(host) !== version || !Number.isInteger(prefix) || prefix < 0 || prefix > width) {
    return false;
  }
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(base, prefix, family);
  return list.check(host, family);
}

/** An entry of `no_proxy` is `*`, a domain, an address or a range, with an optional port. */
function isExempt({ host, port }: Endpoint, entry: string): boolean {
  if (entry === "*") return true;
  const [, withoutPort = entry, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (onlyPort && Number(onlyPort) !== port) return false;
  const pattern = withoutPort.replace(/[[\]]/g, "").toLowerCase();
  if (isIP(pattern.split("/")[0])) return isInRange(host, pattern);
  const domain = pattern.replace(/^\*?\.|\.$/g, "");
  return domain !== "" && `.${host.replace(/\.$/, "")}`.endsWith(`.${domain}`);
}

/** Null for a direct connection. This machine is never reached through a proxy. */
export function proxyFor(url: URL, env: Env): URL | null {
  const target = endpointOf(url);
  const exemptions = (env.no_proxy || env.NO_PROXY || "").split(/[\s,]+/);
  if (isThisMachine(target.host) || exemptions.some((it) => isExempt(target, it))) return null;
  const variable = [`${url.protocol.slice(0, -1)}_proxy`, "all_proxy"]
    .flatMap((name) => [name, name.toUpperCase()])
    .find((name) => env[name]?.trim());
  if (!variable) return null;
  const address = env[variable].trim();
  const proxy = URL.parse(address.includes("://") ? address : `http://${address}`);
  if (proxy && PROXY_PROTOCOL.test(proxy.protocol)) return proxy;
  // The value is not shown, since it may hold a password.
  throw new UserError(
    `${variable} does not hold the address of a proxy.`,
    "Start it with http://, https:// or socks5://, or unset it.",
  );
}
