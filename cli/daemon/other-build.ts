// The one rule for a service of another build or release: it is ended by a signal, which every
// build takes as `stop`, and what it ran is started again.
import { perform } from "../../core/control/operation.ts";
import { up } from "../../core/control/processes.ts";
import { isActive, type ProcessStatus } from "../../core/processes/state.ts";
import { readRunning, type Running } from "../../core/service/running.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { errorText } from "../../runtime/errors.ts";
import { listFolder } from "../../runtime/files/read.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { dirname, join } from "../../runtime/path.ts";
import { endProcess } from "../../runtime/programs/children.ts";
import { isServing, layerOfStateFolder } from "../../runtime/state/folders.ts";
import { sleep } from "../../runtime/time.ts";
import type { Env } from "../../runtime/types.ts";
import { warn } from "../frame/output.ts";
import { readEndpoint, socketLink } from "./client.ts";
import { chooseSettings, DEFAULT_SETTINGS } from "./web-settings.ts";

/** It first ends its dev processes, and those get five seconds. */
const STOP_TIMEOUT_MS = 15_000;

export interface EndedService extends Running {
  pid: number;
  layer: string | null;
  processes: ProcessStatus[];
}

/** Releases up to 5.1 noted only their port. */
function ranEarlier(stateFolder: string): Running {
  const noted = readStoredJson(join(stateFolder, "web.json"));
  if (!isObject(noted)) return { web: null, collectors: [] };
  return { web: { ...DEFAULT_SETTINGS, port: Number(noted.port) }, collectors: true };
}

function activeProcesses(stateFolder: string): ProcessStatus[] {
  const folder = join(stateFolder, "processes");
  return listFolder(folder).filter((name) => name.endsWith(".json"))
    .flatMap((name) => readStoredJson(join(folder, name)) as ProcessStatus[] | null ?? [])
    .filter(isActive);
}

/** It holds the lock, so the number that it wrote down is still its own. */
export async function endService(stateFolder: string): Promise<EndedService | null> {
  const pid = isServing(stateFolder) && readEndpoint(stateFolder)?.pid;
  if (!pid) return null;
  const ended = {
    ...readRunning(stateFolder) ?? ranEarlier(stateFolder),
    pid,
    layer: layerOfStateFolder(stateFolder),
    processes: activeProcesses(stateFolder),
  };
  await endProcess(pid, STOP_TIMEOUT_MS);
  for (let tries = 0; isServing(stateFolder) && tries < 100; tries++) await sleep(10);
  return ended;
}

function reportFailure(error: unknown): void {
  warn(`The service was restarted for this build, but: ${errorText(error)}`);
}

async function startParts({ layer, web, collectors }: EndedService, callerEnv: Env) {
  if (!layer) return;
  const runtime = await loadRuntime({ cwd: dirname(layer), callerEnv });
  const start = (parts: object) => socketLink.callOrStart(runtime, "start", { runtime, ...parts });
  if (web) await start({ web: chooseSettings(loadConfig(runtime), {}, web) });
  for (const which of collectors === true ? [true] : collectors) await start({ collectors: which });
}

export async function startAgain(ended: EndedService, callerEnv: Env): Promise<void> {
  await startParts(ended, callerEnv).catch(reportFailure);
  for (const [cwd, statuses] of Map.groupBy(ended.processes, ({ project }) => project)) {
    const input = { names: statuses.map(({ name }) => name), wait: false };
    await loadRuntime({ cwd, callerEnv })
      .then((runtime) => perform(up, input, { runtime, link: socketLink, caller: "terminal" }))
      .catch(reportFailure);
  }
}
