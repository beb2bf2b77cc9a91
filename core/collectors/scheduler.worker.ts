// The scheduler's thread. It answers the calls of scheduler-thread.ts, which watches over it.
import { within } from "../../runtime/deadline.ts";
import { messageOf } from "../../runtime/errors.ts";
import { adoptLaunch } from "../../runtime/executable/self.ts";
import { endAllChildren, superviseChildren } from "../../runtime/programs/children.ts";
import { ChildPidRegistry } from "../../runtime/programs/orphans.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { ScriptHostPool } from "../script-host/pool.ts";
import { OverdueWatch } from "./alarms/overdue.ts";
import type { Assignment } from "./job.ts";
import { FileWatches } from "./on-files.ts";
import { runUnattended } from "./run.ts";
import { Scheduler } from "./scheduler.ts";
import { readStatus } from "./store.ts";
import { epochMsOf } from "./summary.ts";

/** Timers stand still while the machine sleeps, so the wall clock is read at least this often. */
const MAX_SLEEP_MS = 1000;

/** Lets the command that asked for new loops finish before their first runs crowd it. */
const FIRST_TICK_MS = 50;
const STOP_TIMEOUT_MS = 5000;

const hosts = new ScriptHostPool();
const scheduler = new Scheduler({
  now: Date.now,
  run: (assignment, signal) => runUnattended({ ...assignment, signal, hosts }),
  lastStart: ({ runtime, collector }) =>
    epochMsOf(readStatus(runtime, collector.name)?.last_started_at),
});

const overdue = new OverdueWatch();
const fileWatches = new FileWatches((assignment) => scheduler.runAfresh(assignment));

let childPids: ChildPidRegistry | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function wakeIn(milliseconds: number): void {
  clearTimeout(timer);
  const sleepMs = Math.max(0, Math.min(milliseconds, MAX_SLEEP_MS));
  timer = setTimeout(() => {
    overdue.tick(Date.now());
    wakeIn(scheduler.tick() - Date.now());
  }, sleepMs);
}

/** A process that hangs on a dead network mount cannot be killed, and must not hold up the rest. */
async function waitForStop(ending: Promise<void>): Promise<void> {
  await within({ timeoutMs: STOP_TIMEOUT_MS }, ending);
}

const methods = {
  open({ launch, runtime }: { launch: Env; runtime: Runtime }): void {
    adoptLaunch(launch);
    childPids = new ChildPidRegistry(runtime, "scheduler");
    superviseChildren(childPids);
  },
  assign(assignments: Assignment[]): Promise<void> {
    wakeIn(FIRST_TICK_MS);
    overdue.follow(assignments);
    const loops = assignments.filter(({ onlyAwaited }) => !onlyAwaited);
    fileWatches.follow(loops);
    return waitForStop(scheduler.assign(loops));
  },
  runNow: (assignment: Assignment) => scheduler.runNow(assignment),
  loops: (_: null) => scheduler.loops(),
  ping: (_: null) => childPids?.restore(),
  async close(_: null): Promise<void> {
    clearTimeout(timer);
    fileWatches.follow([]);
    await waitForStop(scheduler.close());
    // What is left are the script hosts of code collectors.
    await endAllChildren();
  },
};

export type SchedulerMethods = typeof methods;

export interface WorkerCall {
  id: number;
  method: keyof SchedulerMethods;
  argument: unknown;
}

export interface WorkerReply {
  id: number;
  result?: unknown;
  error?: string;
}

globalThis.onmessage = async ({ data: { id, method, argument } }: MessageEvent<WorkerCall>) => {
  try {
    postMessage({ id, result: await methods[method](argument as never) } satisfies WorkerReply);
  } catch (error) {
    postMessage({ id, error: messageOf(error) } satisfies WorkerReply);
  }
};
