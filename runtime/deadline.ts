// The one way to give work a time limit, and to cancel it.
import { startTimer } from "./time.ts";

/** What ends a piece of work early. */
export interface Limits {
  timeoutMs?: number;
  signal?: AbortSignal;
}

export type Interruption = "timeout" | "abort";

/** Calls `interrupt` at the deadline or on the signal. Returns a function that cancels this. */
export function watchLimits(
  { timeoutMs, signal }: Limits,
  interrupt: (reason: Interruption) => void,
): () => void {
  const onAbort = () => interrupt("abort");
  const cancelTimer = timeoutMs === undefined
    ? undefined
    : startTimer(timeoutMs, () => interrupt("timeout"));
  signal?.addEventListener("abort", onAbort);
  if (signal?.aborted) onAbort();
  return () => {
    cancelTimer?.();
    signal?.removeEventListener("abort", onAbort);
  };
}

/** A signal that aborts when the limits are reached. Declare it with `using`, or dispose of it. */
export class Deadline {
  private readonly controller = new AbortController();
  private stopWatching: () => void;
  private excludedMs = 0;

  constructor(limits: Limits) {
    this.stopWatching = this.watch(limits);
  }

  /** Its reason is an `Interruption`, or whatever was passed to `abort`. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get timedOut(): boolean {
    return this.signal.reason === "timeout";
  }

  readonly abort = (reason: string): void => this.controller.abort(reason);

  /** Does blocking work whose time does not count, such as waiting for a slow reader. */
  excluding(work: () => void): void {
    const start = performance.now();
    work();
    this.excludedMs += performance.now() - start;
  }

  [Symbol.dispose](): void {
    this.stopWatching();
  }

  private watch(limits: Limits): () => void {
    return watchLimits(limits, (reason) => {
      if (reason === "abort" || this.excludedMs < 1) return this.abort(reason);
      this.stopWatching();
      this.stopWatching = this.watch({ ...limits, timeoutMs: this.excludedMs });
      this.excludedMs = 0;
    });
  }
}

/** The result of `work`, or null if the limits are reached first. The work itself goes on. */
export function within<T>(limits: Limits, work: Promise<T>): Promise<T | null> {
  return new Promise((resolve, reject) => {
    const stopWatching = watchLimits(limits, () => resolve(null));
    work.then(resolve, reject).finally(stopWatching);
  });
}
