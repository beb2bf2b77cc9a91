import type { WebContext } from "../context.ts";
import { refusal } from "../route.ts";

const MAX_HOPS = 8;

/** Answers as `target` would for the same visitor, with no redirect. `init` replaces the request. */
export function forward(c: WebContext, target: string, init?: RequestInit) {
  const hops = (c.env.forwarded?.hops ?? 0) + 1;
  if (hops > MAX_HOPS) throw refusal(508, "This address leads back to itself.");
  const request = new Request(new URL(c.req.url).origin + target, init ?? c.req.raw);
  return c.env.fetch(request, { ...c.env, forwarded: { visitor: c.get("visitor"), hops } });
}
