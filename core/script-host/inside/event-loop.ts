// Deno fires `beforeunload` when nothing is left to wait for. A host reads no request while it
// works, so the event tells it that a job's timers, requests and children are all over.
import { UserError } from "../../../runtime/errors.ts";

/** How long a finished job's timers and children may run on before the host is discarded. */
const LEFTOVER_MS = 20;

let watcher: { onIdle(): void; onError(error: unknown): void } | undefined;

export function watchEventLoop(): void {
  addEventListener("beforeunload", (event) => {
    if (!watcher) return;
    event.preventDefault();
    watcher.onIdle();
  });
  const onError = (event: Event, error: unknown) => {
    event.preventDefault();
    watcher?.onError(error);
  };
  addEventListener("error", (event) => onError(event, event.error));
  addEventListener("unhandledrejection", (event) => onError(event, event.reason));
}

async function watched<T>(work: () => Promise<T>, onIdle: () => T): Promise<T> {
  const idle = Promise.withResolvers<void>();
  watcher = { onIdle: idle.resolve, onError: idle.reject };
  try {
    return await Promise.race([idle.promise.then(onIdle), work()]);
  } finally {
    watcher = undefined;
  }
}

/** Awaits users' code. It also fails on an uncaught error, or a promise that can never settle. */
export function untilSettled<T>(work: () => Promise<T>): Promise<T> {
  return watched(work, () => {
    throw new UserError("The code awaits a promise that nothing is left to settle.");
  });
}

/** Waits for all that the code has started, as a script's process would before it exits. */
export function untilIdle(): Promise<void> {
  return watched(() => new Promise<void>(() => {}), () => {});
}

export async function hasLeftovers(): Promise<boolean> {
  const late = Promise.withResolvers<boolean>();
  const timer = setTimeout(() => late.resolve(true), LEFTOVER_MS);
  Deno.unrefTimer(timer);
  try {
    return await watched(() => late.promise, () => false);
  } catch {
    return true;
  } finally {
    clearTimeout(timer);
  }
}
