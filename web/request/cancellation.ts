// Work that a client stops by its id. Hanging up is not enough: Deno does not tell of a client that
// leaves before the answer starts if its request held more than about a kilobyte.
import * as v from "valibot";
import type { WebContext } from "../context.ts";
import { bodyOf } from "./json-body.ts";

const CANCEL = v.object({ id: v.string() });

/** By the ids that their clients chose. */
const running = new Map<string, AbortController>();

/** The signal is aborted by `answerCancel`, and when the request is known to be over. */
export async function cancellable<Result>(
  c: WebContext,
  id: string,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  running.set(id, controller);
  try {
    return await work(AbortSignal.any([controller.signal, c.env.ended()]));
  } finally {
    running.delete(id);
  }
}

export async function answerCancel(c: WebContext): Promise<Response> {
  const controller = running.get((await bodyOf(c, CANCEL)).id);
  controller?.abort();
  return c.json({ found: controller !== undefined });
}
