import { bodyLimit } from "hono/body-limit";
import type { Middleware } from "../context.ts";
import { refusal } from "../route.ts";

const MAX_BODY_MB = 32;

const limit = bodyLimit({
  maxSize: MAX_BODY_MB << 20,
  onError() {
    throw refusal(413, `A request may hold at most ${MAX_BODY_MB} MB.`);
  },
});

export const limitBody: Middleware = (c, next) => c.req.method === "GET" ? next() : limit(c, next);
