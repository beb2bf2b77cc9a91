import type { WebContext } from "../context.ts";
import { refusal } from "../route.ts";

const MOST_HOPS = 8;

/** Answers as `target` would for the same visitor, with no redirect. `init` replaces the request. */
export function answerAs(c: WebContext, target: string, init?: RequestInit) {
  const hops = (c.env.forwarded?.hops ?? 0) + 1;
  if (hops > MOST_HOPS) throw refusal(508, "This address leads back to itself.");
  const request = new Request(new URL(c.req.url).origin + target, init ?? c.req.raw);
  return c.env.answer(request, { ...c.env, forwarded: { visitor: c.get("visitor"), hops } });
}
