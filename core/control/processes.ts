import * as v from "valibot";
import { within } from "../../runtime/deadline.ts";
import { UserError } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { processLog } from "../logs/places.ts";
import { queryLogs } from "../logs/query.ts";
import { planProcesses, type ProcessPlan, unknownProcess } from "../processes/plan.ts";
import { findDeclaredIfReadable } from "../processes/sources.ts";
import { ofProjectHere, type ProcessStatus, storedProcesses } from "../processes/state.ts";
import { homeRuntime } from "../service/places.ts";
import { operation, type OperationContext } from "./operation.ts";

const DEFAULT_TIMEOUT_SECONDS = 60;
const SHOWN_LINES = 15;

const names = v.optional(
  v.pipe(v.array(v.string()), v.description("Only these processes; all by default.")),
  [],
);

const startInput = v.object({
  names,
  timeout: v.optional(
    v.pipe(v.number(), v.minValue(0), v.description("Seconds to wait until they are ready.")),
    DEFAULT_TIMEOUT_SECONDS,
  ),
  wait: v.optional(v.boolean(), true),
});

export interface Up {
  plan: ProcessPlan;
  /** Those that were not up before. */
  started: string[];
  statuses: ProcessStatus[];
}

function isPending({ state }: ProcessStatus): boolean {
  return state === "waiting" || state === "starting" || state === "restarting";
}

function withLastLines(runtime: Runtime, plan: ProcessPlan, name: string, cause: string): string {
  const { entries } = queryLogs([processLog(runtime, plan.folder, name)], { lines: SHOWN_LINES });
  return [cause, ...entries.map(({ text }) => text)].join("\n").trimEnd();
}

/** One of the plan's processes that is not ready yet. Throws if one has failed. */
function firstPending(runtime: Runtime, plan: ProcessPlan): ProcessStatus | undefined {
  const stored = storedProcesses(runtime, plan.folder);
  const statuses = plan.wanted.flatMap((name) => stored.find((it) => it.name === name) ?? []);
  const failed = statuses.find(({ state }) => state === "failed" || state === "unhealthy");
  if (failed) {
    const nextStep = `Its whole log: dashboard log process ${failed.name}`;
    throw new UserError(failed.problem ?? "", nextStep);
  }
  const gone = plan.wanted.find((name) => !stored.some((it) => it.name === name));
  if (!gone) return statuses.find(isPending);
  throw new UserError(withLastLines(runtime, plan, gone, `${gone} ended before it was ready.`));
}

/** `runtime` is the home's. */
async function waitForReady(
  { runtime, link, signal }: OperationContext,
  plan: ProcessPlan,
  seconds: number,
): Promise<void> {
  const { promise: settled, resolve: settle } = Promise.withResolvers<true>();
  function check(): void {
    try {
      if (!firstPending(runtime, plan)) settle(true);
    } catch {
      settle(true);
    }
  }
  using subscription = await link.subscribe(runtime, ({ kind }) => kind === "process" && check());
  check();
  const limits = { timeoutMs: seconds * 1000 || undefined, signal };
  const hasEnded = await within(limits, Promise.race([settled, subscription?.ended])) !== null;
  const pending = firstPending(runtime, plan)?.name;
  if (!pending) return;
  if (hasEnded) throw new UserError(`The service ended before ${pending} was ready.`);
  throw new UserError(
    withLastLines(runtime, plan, pending, `${pending} is not ready after ${seconds} s.`),
    'It keeps running. Wait longer with --timeout, or set "ready" for it in the config.',
  );
}

function starter(restart: boolean) {
  return operation({
    input: startInput,
    access: { page: "helper", agent: true },
    runsProjectCode: true,
    async run({ names, timeout, wait }, context): Promise<Up> {
      const [plan, home] = await Promise.all([
        planProcesses(context.runtime, names),
        homeRuntime(context.runtime),
      ]);
      const restarted = !restart ? [] : names.length > 0 ? names : plan.wanted;
      const started = await context.link.callOrStart(home, "up", { plan, restarted });
      if (wait) await waitForReady({ ...context, runtime: home }, plan, timeout);
      return { plan, started, statuses: storedProcesses(home, plan.folder) };
    },
  });
}

/** Starts what is not up yet. It fails as soon as a process does. */
export const up = starter(false);
export const restart = starter(true);

/** Gives the names of those that were up. It works while the Procfile is broken or gone. */
export const down = operation({
  input: v.object({ names }),
  access: { page: "helper", agent: true },
  async run({ names }, { runtime, link }): Promise<string[]> {
    const home = await homeRuntime(runtime);
    const here = ofProjectHere(runtime, await link.call(home, "processes", {}) ?? []);
    const declared = await findDeclaredIfReadable(runtime);
    const known = [...new Set([...here, ...declared?.specs ?? []].map(({ name }) => name))];
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined && known.length > 0) throw unknownProcess(unknown, known);
    // Another folder of the same checkout may have processes of its own.
    const projects = new Set(here.map(({ project }) => project));
    const isOwnFolder = declared && projects.has(declared.folder) && !runtime.passive;
    const stopped: string[] = [];
    for (const project of isOwnFolder ? [declared.folder] : projects) {
      stopped.push(...await link.call(home, "down", { project, names }) ?? []);
    }
    return stopped;
  },
});
