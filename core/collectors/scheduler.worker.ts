// The scheduler's thread. It answers the calls of scheduler-thread.ts, which watches over it.
import { messageOf } from "../../runtime/errors.ts";
import { adoptLaunch } from "../../runtime/executable/self.ts";
import { endAllChildren, superviseChildren } from "../../runtime/programs/children.ts";
import { Ledger } from "../../runtime/programs/orphans.ts";
import { sleep } from "../../runtime/time.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { Assignment } from "./job.ts";
import { runUnattended } from "./run.ts";
import { Scheduler } from "./scheduler.ts";
import { readStatus } from "./store.ts";
import { epochMsOf } from "./summary.ts";

/** Timers stand still while the machine sleeps, so the wall clock is read at least this often. */
const LONGEST_NAP_MS = 1000;

/** Lets the command that asked for new loops finish before their first runs crowd it. */
const FIRST_TICK_MS = 50;
const PATIENCE_MS = 5000;

const scheduler = new Scheduler({
  now: Date.now,
  run: (assignment, signal) => runUnattended({ ...assignment, signal }),
  lastStart: ({ runtime, collector }) =>
    epochMsOf(readStatus(runtime, collector.name)?.last_started_at),
});

let ledger: Ledger | undefined;
let nap: ReturnType<typeof setTimeout> | undefined;

function wakeIn(milliseconds: number): void {
  clearTimeout(nap);
  const napMs = Math.max(0, Math.min(milliseconds, LONGEST_NAP_MS));
  nap = setTimeout(() => wakeIn(scheduler.tick() - Date.now()), napMs);
}

/** A process that hangs on a dead network mount cannot be killed, and must not hold up the rest. */
function withPatience(ending: Promise<void>): Promise<void> {
  return Promise.race([ending, sleep(PATIENCE_MS)]);
}

const methods = {
  open({ launch, runtime }: { launch: Env; runtime: Runtime }): void {
    adoptLaunch(launch);
    ledger = new Ledger(runtime, "scheduler");
    superviseChildren(ledger);
  },
  assign(assignments: Assignment[]): Promise<void> {
    wakeIn(FIRST_TICK_MS);
    return withPatience(scheduler.assign(assignments));
  },
  runNow: (assignment: Assignment) => scheduler.runNow(assignment),
  loops: (_: null) => scheduler.loops(),
  ping: (_: null) => ledger?.restore(),
  async close(_: null): Promise<void> {
    clearTimeout(nap);
    await withPatience(scheduler.close());
    // What is left are the script hosts of code collectors.
    await endAllChildren();
  },
};

export type SchedulerMethods = typeof methods;

export interface Call {
  id: number;
  method: keyof SchedulerMethods;
  argument: unknown;
}

export interface Answer {
  id: number;
  result?: unknown;
  error?: string;
}

globalThis.onmessage = async ({ data: { id, method, argument } }: MessageEvent<Call>) => {
  try {
    postMessage({ id, result: await methods[method](argument as never) } satisfies Answer);
  } catch (error) {
    postMessage({ id, error: messageOf(error) } satisfies Answer);
  }
};
