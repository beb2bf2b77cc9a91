// The other sites that users' pages may load from. The editor's script shares this file.
import type { Config } from "../../runtime/config/schema.ts";

export function allowedOrigins(config: Config): string[] {
  return config.web?.allow_origins?.map((origin) => origin.replace(/\/$/, "")) ?? [];
}

/** As a browser decides it: `*.` stands for any subdomain, `:*` for any port. */
function admits(origin: string, url: URL): boolean {
  const [, scheme, host, port] = /^(\w+):\/\/(.+?)(?::(\d+|\*))?$/.exec(origin.toLowerCase())!;
  const isSameHost = host.startsWith("*.")
    ? url.hostname.endsWith(host.slice(1))
    : url.hostname === host;
  const usualPort = url.protocol === "https:" ? "443" : "80";
  const isSamePort = port === "*" || (port ?? usualPort) === (url.port || usualPort);
  return url.protocol.startsWith(scheme) && isSameHost && isSamePort;
}

export function isOriginAllowed(config: Config, url: URL): boolean {
  return allowedOrigins(config).some((origin) => admits(origin, url));
}

export function blockedMessage(origin: string): string {
  return `Content from ${origin} is blocked. ` +
    `To load it, add "${origin}" to web.allow_origins in the config.`;
}
