// Who sent the request.
import { getCookie } from "hono/cookie";
import {
  apiKeys,
  isLocalName,
  isLoopback,
  keyOpens,
  splitHost,
  userOfSession,
} from "../../core/auth/mod.ts";
import { messageOf } from "../../runtime/errors.ts";
import type { Middleware, Visitor, WebContext } from "../context.ts";
import { hostOf } from "./cross-site.ts";

export const SESSION_COOKIE = "dashboard_session";

/** A proxy on this machine makes everybody's requests come from loopback. */
const FORWARDING = /^(forwarded|via|x-forwarded-.*|x-real-ip|(x|true)-client-ip|cf-connecting-ip)$/;

function isAdmin(c: WebContext): boolean {
  if (!isLoopback(c.env.address)) return false;
  for (const name of c.req.raw.headers.keys()) if (FORWARDING.test(name)) return false;
  return isLocalName(splitHost(hostOf(c)).name, c.env.service.config());
}

export function keysOrNone(c: WebContext): ReturnType<typeof apiKeys> {
  try {
    return apiKeys(c.get("runtime"));
  } catch (error) {
    c.env.service.log(messageOf(error));
    return new Map();
  }
}

export function identify(c: WebContext): Visitor {
  if (isAdmin(c)) return { role: "admin", name: null };
  const sessionId = getCookie(c, SESSION_COOKIE);
  const user = sessionId ? userOfSession(c.get("runtime"), sessionId, c.env.address) : null;
  if (user) return { role: user.role, name: user.username };
  const [name, secret] = [c.req.header("X-DD-API-Key"), c.req.header("X-DD-API-Secret")];
  const hasKey = name && secret && keyOpens(keysOrNone(c).get(name), secret, c.req.path);
  return hasKey ? { role: "key", name } : { role: "outsider", name: null };
}

export const identifyVisitor: Middleware = (c, next) => {
  c.set("runtime", c.env.service.runtime());
  c.set("visitor", c.env.forwarded?.visitor ?? identify(c));
  return next();
};
