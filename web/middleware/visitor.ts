// Who is asking, and what those who may not ask are told.
import { getCookie } from "hono/cookie";
import { apiKeys, keyOpens } from "../../core/auth/api-keys.ts";
import { isLocalName, isLoopback, splitHost } from "../../core/auth/local-names.ts";
import { userOfSession } from "../../core/auth/sessions.ts";
import { listUsers } from "../../core/auth/users.ts";
import { messageOf } from "../../runtime/errors.ts";
import type { Visitor, WebContext } from "../context.ts";
import { renderLayout } from "../layout/layout.ts";
import { renderView } from "../layout/views.ts";
import { refusal } from "../route.ts";
import { hostOf } from "./cross-site.ts";

export const SESSION_COOKIE = "dashboard_session";

/** A proxy on this machine makes everybody's requests come from loopback. */
const FORWARDING = /^(forwarded|via|x-forwarded-.*|x-real-ip|(x|true)-client-ip|cf-connecting-ip)$/;

function isAdmin(c: WebContext): boolean {
  if (!isLoopback(c.env.address)) return false;
  for (const name of c.req.raw.headers.keys()) if (FORWARDING.test(name)) return false;
  return isLocalName(splitHost(hostOf(c)).name, c.env.service.config());
}

function keysOrNone(c: WebContext): ReturnType<typeof apiKeys> {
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

export interface LoginForm {
  redirectTo: string;
  username?: string;
  problem?: string;
}

/** While there is no user to log in as, a stranger learns nothing about what runs here. */
export function askToLogIn(c: WebContext, form: LoginForm, status: 401 | 429 = 401): Response {
  if (listUsers(c.get("runtime")).length === 0) return c.body(null, 401);
  const body = renderView("login/form", { username: "", problem: null, ...form });
  return c.html(renderLayout(c, { title: "Log in", body }), status);
}

/** The answer for a visitor who may not have what they asked for. */
export function unauthorized(c: WebContext): Response {
  if (c.get("visitor").role !== "outsider") throw refusal(403, "Your account may not do that.");
  const { path } = c.req;
  if ([...keysOrNone(c).values()].some((key) => key.ajax.includes(path))) {
    return c.json({ status: "forbidden" }, 403);
  }
  const htmx = c.get("htmx");
  if (htmx) {
    // A login form swapped into the middle of a page would help nobody.
    const query = new URLSearchParams({ redirect_to: htmx.currentUrlAbsPath ?? "/" });
    return c.body(null, 401, { "HX-Redirect": `/login?${query}` });
  }
  const asked = c.req.url.replace(/^\w+:\/\/[^/]*/, "");
  return askToLogIn(c, {
    redirectTo: path === "/login" ? c.req.query("redirect_to") ?? "" : asked,
  });
}
