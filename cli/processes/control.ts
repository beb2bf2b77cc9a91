// Asks the home service to start and stop dev processes, whichever layer the caller stands in.
import type { ProcessPlan } from "../../core/processes/mod.ts";
import { clearProcesses, hasLeftProcesses } from "../../core/processes/state.ts";
import { UserError } from "../../runtime/errors.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { endOrphans } from "../../runtime/programs/orphans.ts";
import { stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { isServing, sendOrStart, sendRequest, withControlLock } from "../daemon/client.ts";
import { warn } from "../frame/output.ts";

async function homeRuntime({ home, callerEnv }: Runtime): Promise<Runtime> {
  return await loadRuntime({ cwd: home, callerEnv, survivesBadEnv: true });
}

/** Ends what a home service that was killed left running. Call it under the control lock. */
async function clearIfKilled(home: Runtime): Promise<void> {
  if (isServing(stateFolders(home)[0])) return;
  await endOrphans(home);
  clearProcesses(home);
}

export async function clearLeftProcesses(runtime: Runtime): Promise<void> {
  if (!hasLeftProcesses(runtime)) return;
  const home = await homeRuntime(runtime);
  await withControlLock(home, () => clearIfKilled(home));
  warn("The service had been killed. What it left running has been ended.");
}

/** Stops `restarted` first. Returns the names that were started, without waiting for them. */
export async function startProcesses(
  runtime: Runtime,
  plan: ProcessPlan,
  restarted: string[] = [],
): Promise<string[]> {
  const home = await homeRuntime(runtime);
  const stop = restarted.length > 0
    ? { processes: { project: plan.folder, names: restarted } }
    : {};
  const { processes } = await withControlLock(home, () => {
    return sendOrStart(home, { stop, start: { runtime: home, processes: [plan] } });
  });
  if (processes) return processes.started;
  throw new UserError(
    "The running service is too old to start processes.",
    "Restart it: cd && dashboard restart",
  );
}

/** Returns the names of those that were up. No names means all of the project's. */
export async function stopProcesses(
  runtime: Runtime,
  project: string,
  names: string[] = [],
): Promise<string[]> {
  const home = await homeRuntime(runtime);
  return await withControlLock(home, async () => {
    const response = await sendRequest(home, { stop: { processes: { project, names } } });
    if (!response) await clearIfKilled(home);
    return response?.processes?.stopped ?? [];
  });
}
