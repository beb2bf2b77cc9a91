// Ready-made checks. Each prints one number, which the overview charts, and says on stderr why
// it failed.
import type { CheckConfig } from "../../runtime/config/collector-schema.ts";
import { messageOf, UserError } from "../../runtime/errors.ts";
import { expandHome, resolve } from "../../runtime/path.ts";
import { TIMEOUT_STATUS } from "../../runtime/programs/run.ts";
import type { Outcome } from "./record.ts";

export interface CheckPlace {
  cwd: string;
  home: string;
  timeoutMs: number;
  signal?: AbortSignal;
}

interface Finding {
  value: number;
  failure?: string;
}

interface Check {
  subject: string;
  look(place: CheckPlace, signal: AbortSignal): Promise<Finding>;
}

const DEFAULT_MIN_FREE_PERCENT = 10;

function millisecondsSince(start: number): number {
  return Math.round(performance.now() - start);
}

function httpCheck(address: string): Check {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new UserError(`"${address}" is no HTTP address.`, "Start it with http:// or https://.");
  }
  return {
    // Without the password or the token that the address may hold.
    subject: url.origin + url.pathname,
    async look(_place, signal) {
      const start = performance.now();
      const { status, body } = await fetch(url, { signal, redirect: "manual" });
      const value = millisecondsSince(start);
      await body?.cancel();
      return { value, failure: status >= 400 ? `answered with status ${status}` : undefined };
    },
  };
}

function tcpCheck(address: string): Check {
  const [, hostname, port] = /^\[?([^\s/]+?)\]?:(\d{1,5})$/.exec(address.trim()) ?? [];
  if (!hostname || Number(port) < 1 || Number(port) > 65_535) {
    throw new UserError(`"${address}" is not host:port.`, "Write it as in localhost:5432.");
  }
  return {
    subject: address,
    async look(_place, signal) {
      const start = performance.now();
      (await Deno.connect({ hostname, port: Number(port), signal })).close();
      return { value: millisecondsSince(start) };
    },
  };
}

function diskCheck(path: string, leastPercent: number): Check {
  return {
    subject: path,
    async look({ cwd, home }) {
      const { statfs } = await import("node:fs/promises");
      const { blocks, bfree, bavail } = await statfs(resolve(cwd, expandHome(path, home)));
      // As df counts: blocks kept for root are neither used nor free.
      const percent = 100 * bavail / (blocks - bfree + bavail || 1);
      const value = Math.round(percent * 10) / 10;
      const failure = `${value}% is free, and ${leastPercent}% is wanted`;
      return { value, failure: percent < leastPercent ? failure : undefined };
    },
  };
}

/** Fails unless the settings name exactly one sound check. */
export function parseCheck({ http, tcp, disk, min_free_percent }: CheckConfig): Check {
  if ([http, tcp, disk].filter(Boolean).length !== 1) {
    throw new UserError('A check needs exactly one of "http", "tcp" and "disk".');
  }
  if (http) return httpCheck(http);
  if (tcp) return tcpCheck(tcp);
  return diskCheck(disk!, Number(min_free_percent ?? DEFAULT_MIN_FREE_PERCENT));
}

/** The system's own words, such as "Connection refused", which `fetch` keeps in a cause. */
function reasonOf(error: unknown): string {
  if (error instanceof Error && error.cause) return reasonOf(error.cause);
  return messageOf(error).replace(/^error sending request.*?\): /, "");
}

export async function runCheck(settings: CheckConfig, place: CheckPlace): Promise<Outcome> {
  const { subject, look } = parseCheck(settings);
  const ending = new AbortController();
  const end = () => ending.abort();
  // A look at a dead network mount cannot be aborted, only left behind.
  const ended = new Promise<never>((_, reject) => ending.signal.onabort = reject);
  const deadline = setTimeout(end, place.timeoutMs);
  place.signal?.addEventListener("abort", end);
  try {
    const { value, failure } = await Promise.race([look(place, ending.signal), ended]);
    const stderr = failure ? `${subject}: ${failure}\n` : "";
    return { code: failure ? 1 : 0, stdout: `${value}\n`, stderr, timedOut: false };
  } catch (error) {
    const timedOut = ending.signal.aborted;
    const stderr = `${subject}: ${timedOut ? "no answer in time" : reasonOf(error)}\n`;
    return { code: timedOut ? TIMEOUT_STATUS : 1, stdout: "", stderr, timedOut };
  } finally {
    clearTimeout(deadline);
    place.signal?.removeEventListener("abort", end);
  }
}
