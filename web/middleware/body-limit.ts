import { bodyLimit } from "hono/body-limit";
import type { Middleware } from "../context.ts";
import { refusal } from "../route.ts";

const MAX_BODY_MB = 32;
const MAX_ANONYMOUS_BODY_KB = 64;

function limitTo(maxSize: number, message: string): Middleware {
  return bodyLimit({
    maxSize,
    onError() {
      throw refusal(413, message);
    },
  });
}

const limit = limitTo(MAX_BODY_MB << 20, `A request may hold at most ${MAX_BODY_MB} MB.`);
const anonymousLimit = limitTo(
  MAX_ANONYMOUS_BODY_KB << 10,
  `Before a login, a request may hold at most ${MAX_ANONYMOUS_BODY_KB} KB.`,
);

export const limitBody: Middleware = (c, next) => {
  if (c.req.method === "GET") return next();
  const isBeforeLogin = c.get("visitor").role === "outsider" || c.req.path === "/login";
  return isBeforeLogin ? anonymousLimit(c, next) : limit(c, next);
};
