/** The signals that ask a process to end, with their numbers. */
export const ENDING_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 } as const;

export type EndingSignal = keyof typeof ENDING_SIGNALS;

/** Calls `listener` instead of ending the process. Returns the function that undoes this. */
export function onEndingSignal(listener: (signal: EndingSignal) => void): () => void {
  const all = Object.keys(ENDING_SIGNALS) as EndingSignal[];
  const signals = Deno.build.os === "windows" ? ["SIGINT" as const] : all;
  const handlers = signals.map((signal) => ({ signal, handle: () => listener(signal) }));
  for (const { signal, handle } of handlers) Deno.addSignalListener(signal, handle);
  return () => {
    for (const { signal, handle } of handlers) Deno.removeSignalListener(signal, handle);
  };
}
