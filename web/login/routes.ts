import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { isLoopback } from "../../core/auth/local-names.ts";
import { endSession, startSession } from "../../core/auth/sessions.ts";
import { isOwnerOrRoot } from "../../core/auth/socket-owners.ts";
import { LoginThrottle } from "../../core/auth/throttle.ts";
import { authenticate, listUsers, removeUser } from "../../core/auth/users.ts";
import type { WebContext } from "../context.ts";
import { askToLogIn } from "../middleware/access.ts";
import { SESSION_COOKIE } from "../middleware/visitor.ts";
import { mergeParameters, type Parameters, queryOf } from "../request/parameters.ts";
import { refusal, type Route } from "../route.ts";

const MAX_FIELDS = 20;

/** Only a path of our own: a login link must not be able to send people to another site. */
function safeDestination(asked: string): string {
  const isOwnPath = /^\/(?!\/)[^\\\p{Cc}]*$/u.test(asked) && !/^\/log(in|out)([/?#]|$)/.test(asked);
  return isOwnPath ? asked : "/";
}

function cookieOptions(c: WebContext) {
  return { path: "/", httpOnly: true, sameSite: "Strict", secure: c.env.settings.ssl } as const;
}

/** An account of this machine can pick any loopback address, so it is counted by its user id. */
async function throttleKey({ env }: WebContext): Promise<string> {
  if (!isLoopback(env.address)) return env.address;
  const account = await env.account();
  return account === "unsupported" || isOwnerOrRoot(account) ? env.address : `account ${account}`;
}

async function readForm(c: WebContext): Promise<Parameters> {
  const sources = [queryOf(c), await c.req.text()];
  if (sources.some((source) => source.split("&", MAX_FIELDS + 1).length > MAX_FIELDS)) {
    throw refusal(413, `The login form may hold at most ${MAX_FIELDS} fields.`);
  }
  return mergeParameters(...sources);
}

/** Whoever cannot succeed is refused before the form is read. */
async function logIn(c: WebContext): Promise<Response> {
  const { address, service } = c.env;
  if (listUsers(c.get("runtime")).length === 0) return askToLogIn(c, { redirectTo: "" });
  const throttle = c.env.state.get(LoginThrottle);
  const caller = await throttleKey(c);
  const wait = throttle.begin(caller);
  if (wait > 0) {
    c.header("Retry-After", String(wait));
    const problem = `Too many failed attempts. Try again in ${wait} seconds.`;
    return askToLogIn(c, { redirectTo: "", problem }, 429);
  }
  const { username = "", password = "", redirect_to: redirectTo = "" } = await readForm(c);
  const user = await authenticate(c.get("runtime"), username, password);
  if (!user) {
    service.log(`Failed login from ${address}`);
    return askToLogIn(c, { redirectTo, username, problem: "Wrong user name or password." });
  }
  throttle.succeeded(caller);
  setCookie(c, SESSION_COOKIE, startSession(c.get("runtime"), user, address), cookieOptions(c));
  return c.redirect(safeDestination(redirectTo));
}

/** Logging out removes a user who was made with `--no-keep`. */
function logOut(c: WebContext): Response {
  const { runtime, visitor } = c.var;
  const user = visitor.role === "key" ? null : visitor.name;
  const sessionId = getCookie(c, SESSION_COOKIE);
  if (sessionId) endSession(runtime, sessionId);
  if (user && !visitor.isKept) removeUser(runtime, user);
  deleteCookie(c, SESSION_COOKIE, cookieOptions(c));
  return c.redirect(user ? "/login" : "/");
}

export const loginRoutes: Route[] = [
  // An outsider never gets here, and is shown the form by the access check.
  { methods: ["GET"], path: "/login", access: "viewer", handle: (c) => c.redirect("/") },
  { methods: ["POST"], path: "/login", access: "public", handle: logIn },
  { methods: ["GET"], path: "/logout", access: "viewer", handle: logOut },
];
