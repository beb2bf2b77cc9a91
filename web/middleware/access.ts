// Keeps out the visitors whose role is too low for a route.
import { listUsers } from "../../core/auth/mod.ts";
import type { Middleware, WebContext } from "../context.ts";
import { renderLayout } from "../layout/layout.ts";
import { renderView } from "../layout/views.ts";
import { type Access, hasAccess, refusal } from "../route.ts";
import { keysOrNone } from "./visitor.ts";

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
function unauthorized(c: WebContext): Response {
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

export function requireAccess(access: Access): Middleware {
  return async (c, next) => hasAccess(c, access) ? await next() : unauthorized(c);
}
