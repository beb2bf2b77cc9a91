import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import {
  authenticate,
  endSession,
  LoginThrottle,
  removeUser,
  startSession,
} from "../../core/auth/mod.ts";
import type { WebContext } from "../context.ts";
import { askToLogIn } from "../middleware/access.ts";
import { SESSION_COOKIE } from "../middleware/visitor.ts";
import { parametersOf } from "../request/parameters.ts";
import type { Route } from "../route.ts";

/** Only a path of our own: a login link must not be able to send people to another site. */
function safeDestination(asked: string): string {
  const isOwnPath = /^\/(?!\/)[^\\\p{Cc}]*$/u.test(asked) && !/^\/log(in|out)([/?#]|$)/.test(asked);
  return isOwnPath ? asked : "/";
}

function cookieOptions(c: WebContext) {
  return { path: "/", httpOnly: true, sameSite: "Strict", secure: c.env.settings.ssl } as const;
}

async function logIn(c: WebContext): Promise<Response> {
  const { username = "", password = "", redirect_to: redirectTo = "" } = await parametersOf(c);
  const { address, service } = c.env;
  const throttle = c.env.state.get(LoginThrottle);
  const wait = throttle.begin(address);
  if (wait > 0) {
    c.header("Retry-After", String(wait));
    const problem = `Too many failed attempts. Try again in ${wait} seconds.`;
    return askToLogIn(c, { redirectTo, username, problem }, 429);
  }
  const user = await authenticate(c.get("runtime"), username, password);
  if (!user) {
    service.log(`Failed login from ${address}`);
    return askToLogIn(c, { redirectTo, username, problem: "Wrong user name or password." });
  }
  throttle.succeeded(address);
  setCookie(c, SESSION_COOKIE, startSession(c.get("runtime"), user, address), cookieOptions(c));
  return c.redirect(safeDestination(redirectTo));
}

/** Helper accounts are for one visit: logging out removes the user as well. */
function logOut(c: WebContext): Response {
  const { runtime, visitor } = c.var;
  const isLoggedIn = visitor.role === "helper" || visitor.role === "viewer";
  const sessionId = getCookie(c, SESSION_COOKIE);
  if (sessionId) endSession(runtime, sessionId);
  if (isLoggedIn && visitor.name) removeUser(runtime, visitor.name);
  deleteCookie(c, SESSION_COOKIE, cookieOptions(c));
  return c.redirect(isLoggedIn ? "/login" : "/");
}

export const loginRoutes: Route[] = [
  { methods: ["GET"], path: "/login", access: "viewer", handle: (c) => c.redirect("/") },
  { methods: ["POST"], path: "/login", access: "public", handle: logIn },
  { methods: ["GET"], path: "/logout", access: "viewer", handle: logOut },
];
