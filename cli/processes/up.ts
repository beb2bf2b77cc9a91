// `up` and `restart process`: start, wait until ready, and print the addresses.
import { planProcesses, type ProcessPlan } from "../../core/processes/mod.ts";
import { type ProcessStatus, readProcessLog, storedProcesses } from "../../core/processes/state.ts";
import { Deadline } from "../../runtime/deadline.ts";
import { UserError } from "../../runtime/errors.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Format } from "../frame/report.ts";
import { startProcesses } from "./control.ts";
import { reportProcesses } from "./report.ts";

export interface UpOptions {
  output?: Format;
  /** In seconds. */
  timeout?: number;
  restart?: boolean;
}

const POLL_MS = 5;
const DEFAULT_TIMEOUT_SECONDS = 60;
const SHOWN_LINES = 15;

function isPending({ state }: ProcessStatus): boolean {
  return state === "waiting" || state === "starting" || state === "restarting";
}

function failure(
  runtime: Runtime,
  plan: ProcessPlan,
  name: string,
  cause: string,
  nextStep = "",
): UserError {
  const lines = readProcessLog(runtime, plan.folder, name).trimEnd().split("\n").slice(
    -SHOWN_LINES,
  );
  return new UserError([cause, ...lines].join("\n").trimEnd(), nextStep);
}

/** Throws as soon as one of the plan's processes has failed, or the time is up. */
async function waitForReady(runtime: Runtime, plan: ProcessPlan, seconds: number): Promise<void> {
  using deadline = new Deadline({ timeoutMs: seconds * 1000 || undefined });
  while (true) {
    const stored = storedProcesses(runtime, plan.folder);
    const statuses = plan.wanted.flatMap((name) => stored.find((it) => it.name === name) ?? []);
    const failed = statuses.find(({ state }) => state === "failed");
    if (failed) {
      throw new UserError(
        failed.problem ?? "",
        `Its whole log: dashboard log process ${failed.name}`,
      );
    }
    const gone = plan.wanted.find((name) => !stored.some((it) => it.name === name));
    if (gone) throw failure(runtime, plan, gone, `${gone} ended before it was ready.`);
    const pending = statuses.find(isPending);
    if (!pending) return;
    if (deadline.timedOut) {
      const nextStep =
        'It keeps running. Wait longer with --timeout, or set "ready" for it in the config.';
      throw failure(
        runtime,
        plan,
        pending.name,
        `${pending.name} is not ready after ${seconds} s.`,
        nextStep,
      );
    }
    await sleep(POLL_MS);
  }
}

export async function up(runtime: Runtime, names: string[], options: UpOptions): Promise<void> {
  const plan = await planProcesses(runtime, names);
  const restarted = names.length > 0 ? names : plan.wanted;
  const started = await startProcesses(runtime, plan, options.restart ? restarted : []);
  await waitForReady(runtime, plan, options.timeout ?? DEFAULT_TIMEOUT_SECONDS);
  reportProcesses(storedProcesses(runtime, plan.folder), started, options.output);
}
