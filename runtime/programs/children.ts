// The programs that this thread has running, so that none outlives it.
import { sleep } from "../time.ts";
import { ENDING_SIGNALS, onEndingSignal } from "./signals.ts";
import { sendSignal } from "./spawn.ts";

/** Told of each child by its signal target: `-pid` for a process group, else its pid. */
export interface Supervisor {
  started(target: number): void;
  ended(target: number): void;
}

const GRACE_MS = 1000;
const POLL_MS = 10;

const running = new Set<number>();
let supervisor: Supervisor | undefined;
let stopListening: (() => void) | undefined;

/** For the service and its worker, which keep a record of their children and own their signals. */
export function superviseChildren(owner: Supervisor): void {
  supervisor = owner;
}

/** Asks a process or group to end, and kills what is left after `graceMs`. */
export async function endProcess(target: number, graceMs = GRACE_MS): Promise<void> {
  if (!sendSignal(target, "SIGTERM")) return;
  for (let waited = 0; waited < graceMs; waited += POLL_MS) {
    await sleep(POLL_MS);
    // SIGCONT tells whether it is still there, and wakes it if it was stopped.
    if (!sendSignal(target, "SIGCONT")) return;
  }
  sendSignal(target, "SIGKILL");
}

export async function endAllChildren(): Promise<void> {
  await Promise.all([...running].map((target) => endProcess(target)));
}

/** Records a running child. Returns the function to call once it has ended. */
export function trackChild(target: number): () => void {
  running.add(target);
  supervisor?.started(target);
  if (!supervisor) {
    stopListening ??= onEndingSignal((signal) => {
      for (const child of running) sendSignal(child, signal);
      Deno.exit(128 + ENDING_SIGNALS[signal]);
    });
  }
  return () => {
    running.delete(target);
    supervisor?.ended(target);
    if (running.size > 0) return;
    stopListening?.();
    stopListening = undefined;
  };
}
