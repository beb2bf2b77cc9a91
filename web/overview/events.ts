// /system/events: a server-sent stream that names what has changed.
import { streamSSE } from "hono/streaming";
import { watchLimits } from "../../runtime/deadline.ts";
import type { WebContext } from "../context.ts";
import { identify } from "../middleware/visitor.ts";
import { PING_INTERVAL_MS } from "./ping.ts";

/** A client this many events behind is dropped; it catches up by connecting again. */
const MAX_BACKLOG = 10_000;

/** A stream outlives the check at its start, but must not outlive the login. */
function isStillAllowed(c: WebContext): boolean {
  try {
    return identify(c).role !== "outsider";
  } catch {
    return false;
  }
}

export function streamEvents(c: WebContext): Response {
  c.header("X-Accel-Buffering", "no");
  if (c.req.raw.method === "HEAD") return c.body("", 200, { "Content-Type": "text/event-stream" });
  const response = streamSSE(c, async (stream) => {
    const { promise: ended, resolve: end } = Promise.withResolvers<void>();
    let backlog = 0;
    const send = (event: string, data: object) => {
      if (++backlog > MAX_BACKLOG) return end();
      stream.writeSSE({ event, data: JSON.stringify(data) }).finally(() => backlog--);
    };
    const ping = () => isStillAllowed(c) ? send("ping", {}) : end();
    const stopListening = c.env.service.onChange(({ kind, name }) => send(kind, { name }));
    const timer = setInterval(ping, PING_INTERVAL_MS);
    stream.onAbort(end);
    watchLimits({ signal: c.env.ended() }, () => end());
    ping();
    await ended;
    stopListening();
    clearInterval(timer);
  });
  response.headers.set("Cache-Control", "no-store");
  return response;
}
