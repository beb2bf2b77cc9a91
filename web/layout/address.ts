import type { WebContext, WebSettings } from "../context.ts";
import { hostOf } from "../middleware/cross-site.ts";

const EVERY_INTERFACE = ["0.0.0.0", "::"];

/** A laptop changes networks, but asking the system costs more than the rest of the bar. */
const REUSE_MS = 60_000;

let known = { at: -Infinity, address: "" };

function machineAddress(): string {
  if (performance.now() - known.at < REUSE_MS) return known.address;
  known = { at: performance.now(), address: "127.0.0.1" };
  try {
    const outer = Deno.networkInterfaces()
      .find(({ family, address }) => family === "IPv4" && !/^(127|169\.254)\./.test(address));
    if (outer) known.address = outer.address;
  } catch {
    // Some sandboxes hide their interfaces.
  }
  return known.address;
}

function boundAddress({ host, port }: WebSettings): string {
  const name = EVERY_INTERFACE.includes(host) ? machineAddress() : host;
  return `${name.includes(":") ? `[${name}]` : name}:${port}`;
}

/** The admin sees the address to give to others; they see the one that they came by. */
export function shownAddress(c: WebContext): string {
  return c.get("visitor").role === "admin" ? boundAddress(c.env.settings) : hostOf(c);
}
