// `up --foreground`: the service runs the processes, and this shows their output until Ctrl-C.
import { processLog } from "../../core/logs/places.ts";
import { queryLogs } from "../../core/logs/query.ts";
import { planProcesses } from "../../core/processes/mod.ts";
import {
  isActive,
  listProcesses,
  type ProcessStatus,
  processUrl,
} from "../../core/processes/state.ts";
import { ENDING_SIGNALS, onEndingSignal } from "../../runtime/programs/signals.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { paint, printable, warn } from "../frame/output.ts";
import { startProcesses, stopProcesses } from "./control.ts";
import { followProcesses } from "./logs.ts";

const POLL_MS = 50;

function describe(status: ProcessStatus): string | undefined {
  const { name, state, problem } = status;
  const url = processUrl(status);
  if (state === "ready") return url ? `${name} is ready at ${url}` : `${name} is ready.`;
  if (state === "restarting") {
    return `${name} ended with status ${status.exit_code}, and will be restarted.`;
  }
  if (state === "exited") return `${name} has finished.`;
  return state === "failed" ? problem?.split("\n")[0] : undefined;
}

/** Stops only what it started. Returns the exit status. */
export async function upInForeground(runtime: Runtime, names: string[]): Promise<number> {
  const plan = await planProcesses(runtime, names);
  let exitStatus: number | undefined;
  const stopListening = onEndingSignal((signal) => exitStatus = 128 + ENDING_SIGNALS[signal]);
  const logs = plan.wanted.map((name) => processLog(runtime, plan.folder, name));
  const { cursor } = queryLogs(logs, { lines: 0 });
  const started = await startProcesses(runtime, plan);
  const ended = new AbortController();
  const following = followProcesses(logs, cursor, ended.signal);
  const announced = new Map<string, string | undefined>();
  const wasReady = new Set<string>();
  while (exitStatus === undefined) {
    await sleep(POLL_MS);
    const statuses = listProcesses(runtime)
      .filter(({ project, name }) => project === plan.folder && plan.wanted.includes(name));
    for (const status of statuses) {
      const text = describe(status);
      if (text && text !== announced.get(status.name)) {
        warn(paint("bold", printable(text), Deno.stderr));
      }
      announced.set(status.name, text);
      if (status.state === "ready") wasReady.add(status.name);
    }
    const failed = statuses.filter(({ state }) => state === "failed");
    if (failed.some(({ name }) => !wasReady.has(name))) exitStatus = 1;
    else if (!statuses.some(isActive)) exitStatus = failed.length > 0 ? 1 : 0;
  }
  if (started.length > 0) await stopProcesses(runtime, plan.folder, started);
  ended.abort();
  await following;
  stopListening();
  return exitStatus;
}
