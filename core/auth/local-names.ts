import type { Config } from "../../runtime/config/schema.ts";

const LOOPBACK_V4 = /^127(\.\d{1,3}){3}$/;

export function isLoopback(address: string): boolean {
  return LOOPBACK_V4.test(address) || address === "::1";
}

/** The host and port of a `Host` header. An IPv6 address loses its brackets. */
export function splitHost(host: string): { name: string; port: string } {
  const [, bracketed, plain, port = ""] = /^(?:\[(.*)\]|([^:]*))(?::(\d+))?$/.exec(host) ?? [];
  return { name: (bracketed ?? plain ?? "").toLowerCase(), port };
}

export function extraLocalNames(config: Config): string[] {
  return config.web?.ssl_subject_alt_names?.map((name) => name.trim().toLowerCase()) ?? [];
}

/** DNS is never asked: anybody can point a name of theirs at 127.0.0.1. */
export function isLocalName(name: string, config: Config): boolean {
  return name === "localhost" || isLoopback(name) || extraLocalNames(config).includes(name);
}

/** Whether a service that listens on `host` is out of the network's reach. */
export function isLoopbackHost(host: string): boolean {
  return host.toLowerCase() === "localhost" || isLoopback(host.replace(/^\[(.*)\]$/, "$1"));
}
