// /system/events: a server-sent stream that names what has changed.
import type { Change } from "../../runtime/state/changes.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import type { WebContext } from "../context.ts";
import { identify } from "../middleware/visitor.ts";
import { PING_INTERVAL_MS } from "./ping.ts";

/** A client this many events behind is dropped; it catches up by connecting again. */
const MAX_BACKLOG = 10_000;

function eventText(kind: Change["kind"] | "ping", data: object): string {
  return `event: ${kind}\ndata: ${JSON.stringify(data)}\n\n`;
}

/** A stream outlives the check at its start, but must not outlive the login. */
function isStillAllowed(c: WebContext): boolean {
  try {
    return identify(c).role !== "outsider";
  } catch {
    return false;
  }
}

/** Feeds `stream` until the function that it returns is called. */
function feed(c: WebContext, stream: ReadableStreamDefaultController<Uint8Array>): () => void {
  const send = (text: string) => stream.desiredSize! > 0 ? stream.enqueue(toBytes(text)) : end();
  const ping = () => isStillAllowed(c) ? send(eventText("ping", {})) : end();
  const stopListening = c.env.service.collectors
    .onChange(({ kind, name }) => send(eventText(kind, { name })));
  const timer = setInterval(ping, PING_INTERVAL_MS);
  const ended = c.env.ended();

  function stop(): void {
    stopListening();
    clearInterval(timer);
    ended.removeEventListener("abort", end);
  }
  function end(): void {
    stop();
    stream.close();
  }

  ended.addEventListener("abort", end);
  ping();
  return stop;
}

export function streamEvents(c: WebContext): Response {
  const headers = { "Content-Type": "text/event-stream", "X-Accel-Buffering": "no" };
  if (c.req.raw.method === "HEAD") return c.body("", 200, headers);
  let stop: () => void;
  const events = new ReadableStream<Uint8Array>({
    start: (stream) => void (stop = feed(c, stream)),
    cancel: () => stop(),
  }, { highWaterMark: MAX_BACKLOG });
  return c.body(events, 200, headers);
}
