// `up --foreground`: the service runs the processes, and this shows their output until Ctrl-C.
import { processLog } from "../../core/logs/places.ts";
import { queryLogs } from "../../core/logs/query.ts";
import { planProcesses } from "../../core/processes/plan.ts";
import { warningsOf } from "../../core/processes/sources.ts";
import { isActive, type ProcessStatus, storedProcesses } from "../../core/processes/state.ts";
import { homeRuntime } from "../../core/service/places.ts";
import { ENDING_SIGNALS, onEndingSignal } from "../../runtime/programs/signals.ts";
import type { Runtime } from "../../runtime/types.ts";
import { socketLink } from "../daemon/client.ts";
import { paint, printable, warn } from "../frame/output.ts";
import { followProcesses } from "./logs.ts";
import { addressInWords } from "./report.ts";

function describe(status: ProcessStatus): string | undefined {
  const { name, state, problem } = status;
  const url = addressInWords(status);
  if (state === "ready") return url ? `${name} is ready at ${url}` : `${name} is ready.`;
  if (state === "restarting") {
    return `${name} ended with status ${status.exit_code}, and will be restarted.`;
  }
  if (state === "exited") return `${name} has finished.`;
  return state === "failed" || state === "unhealthy" ? problem?.split("\n")[0] : undefined;
}

/** Stops only what it started. Returns the exit status. */
export async function upInForeground(runtime: Runtime, names: string[], timeout?: number) {
  const plan = await planProcesses(runtime, names);
  for (const warning of warningsOf(plan)) warn(printable(warning));
  const home = await homeRuntime(runtime);
  const only = names.length === 1 && plan.specs.find(({ name }) => name === names[0]);
  if (only && only.kind !== "compose") {
    return await (await import("./terminal.ts")).runOnTerminal(home, plan, only, timeout);
  }
  const { promise: exitStatus, resolve: end } = Promise.withResolvers<number>();
  const stopListening = onEndingSignal((signal) => end(128 + ENDING_SIGNALS[signal]));
  const logs = plan.wanted.map((name) => processLog(runtime, plan.folder, name));
  const { cursor } = queryLogs(logs, { lines: 0 });
  const started = await socketLink.callOrStart(home, "up", { plan });
  const ended = new AbortController();
  const following = followProcesses(logs, cursor, ended.signal);
  const announced = new Map<string, string | undefined>();
  const wasReady = new Set<string>();
  function announce(): void {
    const statuses = storedProcesses(home, plan.folder)
      .filter(({ name }) => plan.wanted.includes(name));
    for (const status of statuses) {
      const text = describe(status);
      if (text && text !== announced.get(status.name)) {
        warn(paint("bold", printable(text), Deno.stderr));
      }
      announced.set(status.name, text);
      if (status.state === "ready") wasReady.add(status.name);
    }
    const failed = statuses.filter(({ state }) => state === "failed");
    if (failed.some(({ name }) => !wasReady.has(name))) end(1);
    else if (!statuses.some(isActive)) end(failed.length > 0 ? 1 : 0);
  }
  {
    using subscription = await socketLink.subscribe(home, announce);
    announce();
    await Promise.race([exitStatus, subscription?.ended]);
    announce();
    // The service was killed.
    end(1);
  }
  const selection = { project: plan.folder, names: started };
  if (started.length > 0) await socketLink.call(home, "down", selection);
  ended.abort();
  await following;
  stopListening();
  return await exitStatus;
}
