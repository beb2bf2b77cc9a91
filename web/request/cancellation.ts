// Work that a client stops by its id. Hanging up is not enough: Deno does not tell of a client that
// leaves before the answer starts if its request held more than about a kilobyte.
import * as v from "valibot";
import type { WebContext } from "../context.ts";
import { bodyOf } from "./body.ts";

const CANCEL = v.object({ id: v.string() });

class RunningWork {
  /** By the ids that their clients chose. */
  readonly controllers = new Map<string, AbortController>();
  readonly results = new Set<Promise<unknown>>();

  /** A database server carries on with a query unless we stay until our cancel has reached it. */
  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.allSettled(this.results);
  }
}

/** The signal is aborted by `answerCancel`, and when the request is known to be over. */
export async function cancellable<Result>(
  c: WebContext,
  id: string,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const { controllers, results } = c.env.state.get(RunningWork);
  const result = work(AbortSignal.any([controller.signal, c.env.ended()]));
  controllers.set(id, controller);
  results.add(result);
  try {
    return await result;
  } finally {
    controllers.delete(id);
    results.delete(result);
  }
}

export async function answerCancel(c: WebContext): Promise<Response> {
  const { id } = await bodyOf(c, CANCEL);
  const controller = c.env.state.get(RunningWork).controllers.get(id);
  controller?.abort();
  return c.json({ found: controller !== undefined });
}
