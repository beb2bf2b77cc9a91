/** What ends a piece of work early. */
export interface Limits {
  timeoutMs?: number;
  signal?: AbortSignal;
}

export type Interruption = "timeout" | "abort";

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Calls `interrupt` at the deadline or on the signal. Returns the function that calls that off. */
export function watchLimits(
  { timeoutMs, signal }: Limits,
  interrupt: (reason: Interruption) => void,
): () => void {
  const onAbort = () => interrupt("abort");
  const deadline = timeoutMs === undefined
    ? undefined
    : setTimeout(() => interrupt("timeout"), Math.min(timeoutMs, MAX_TIMER_MS));
  signal?.addEventListener("abort", onAbort);
  if (signal?.aborted) onAbort();
  return () => {
    clearTimeout(deadline);
    signal?.removeEventListener("abort", onAbort);
  };
}
