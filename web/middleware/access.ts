// Keeps out the visitors whose role is too low for a route.
import { isLocalName, splitHost } from "../../core/auth/local-names.ts";
import { listUsers } from "../../core/auth/users.ts";
import { printable } from "../../runtime/text/printable.ts";
import type { Middleware, WebContext } from "../context.ts";
import { renderLayout } from "../layout/layout.ts";
import { renderView } from "../layout/views.ts";
import { type Access, hasAccess, refusal } from "../route.ts";
import { hostOf } from "../request/parameters.ts";
import { isDirect, isLocal, keysOrNone } from "./visitor.ts";

export interface LoginForm {
  redirectTo: string;
  username?: string;
  problem?: string;
}

const MAX_LOGGED_HOSTS = 50;
const MAX_HOST_LENGTH = 253;

const NOT_THE_OWNER = "This connection is not known to come from the account that started this " +
  "dashboard. Its owner can make you a login with `dashboard auth add-user`, or trust every local " +
  'account with "web": {"admin": "loopback"}.\n';

class LoggedHosts extends Set<string> {}

/** This goes to the log, once per name, because the request may come from a stranger's page. */
function logRefusedHost(c: WebContext): void {
  const { service, state } = c.env;
  const name = splitHost(hostOf(c)).name.slice(0, MAX_HOST_LENGTH);
  const logged = state.get(LoggedHosts);
  if (!isDirect(c) || isLocalName(name, service.config()) || logged.has(name)) return;
  if (logged.size >= MAX_LOGGED_HOSTS) return;
  logged.add(name);
  service.log(
    `Refused a local request for the host "${printable(name)}". ` +
      "If that name is yours, add it to web.ssl_subject_alt_names in config.json.",
  );
}

/** While there is no user to log in as, a stranger learns nothing about what runs here. */
export function askToLogIn(c: WebContext, form: LoginForm, status: 401 | 429 = 401) {
  if (listUsers(c.get("runtime")).length === 0) {
    const isOtherAccount = isLocal(c) && c.get("visitor").role === "outsider";
    return isOtherAccount ? c.text(NOT_THE_OWNER, 401) : c.body(null, 401);
  }
  const body = renderView("login/form", { username: "", problem: null, ...form });
  return c.html(renderLayout(c, { title: "Log in", body }), status);
}

/** The answer for a visitor who may not have what they asked for. */
function unauthorized(c: WebContext): Response {
  if (c.get("visitor").role !== "outsider") throw refusal(403, "Your account may not do that.");
  logRefusedHost(c);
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
