// Starting, stopping and restarting, as the commands ask for it.
import { listCollectors } from "../../core/collectors/definitions.ts";
import { findCollector } from "../../core/collectors/find.ts";
import { servedRuntime } from "../../core/service/places.ts";
import type {
  Input,
  ServiceState,
  Started,
  Stopped,
  WebSettings,
} from "../../core/service/verbs.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { startDetached } from "../../runtime/executable/detached.ts";
import { exists } from "../../runtime/files/read.ts";
import { endProcess } from "../../runtime/programs/children.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import {
  isOtherBuild,
  socketLink as link,
  UnresponsiveServiceError,
  whileStopped,
  withControlLock,
} from "../daemon/client.ts";
import {
  askedSettings,
  chooseSettings,
  saveWebFlags,
  type WebFlags,
} from "../daemon/web-settings.ts";
import { warn } from "../frame/output.ts";

/** What `stop` and `restart` act on. */
export interface Target {
  scope: "all" | "web" | "collector";
  name?: string;
}

/** This very process becomes the service. */
async function serveInForeground(input: Input<"start">): Promise<Started> {
  const { ServiceProcess } = await import("../daemon/process.ts");
  const { runtime } = input;
  const open = () => new ServiceProcess(runtime, warn).open({ verb: "start", input });
  const reply = (await whileStopped(runtime, open))?.result;
  if (!reply) {
    const running = await link.call(runtime, "state", {});
    const cause = `The service is running already, as process ${running?.pid}.`;
    throw new UserError(cause, "End it first with: dashboard stop");
  }
  if ("error" in reply) throw new UserError(reply.error);
  return reply.result;
}

export function serve(here: Runtime, flags: WebFlags & { foreground?: boolean }) {
  return withControlLock(here, async () => {
    const web = chooseSettings(loadConfig(here), flags);
    const input = { runtime: await servedRuntime(here), web, collectors: true } as const;
    const started = flags.foreground
      ? await serveInForeground(input)
      : await link.callOrStart(input.runtime, "start", input);
    saveWebFlags(here, flags);
    return started;
  });
}

function partsOf({ scope, name }: Target): Input<"stop"> {
  const collectors = scope === "web" ? undefined : name ?? true;
  return { web: scope !== "collector", collectors, processes: scope === "all" };
}

const NOTHING = { collectors: [], processes: [], plans: [] };

/** It holds the lock, so the number that it wrote down is still its own. */
async function endUnresponsiveService(error: unknown, { scope }: Target): Promise<Stopped> {
  if (!(error instanceof UnresponsiveServiceError) || !error.pid || scope !== "all") throw error;
  warn(`The service did not answer, so process ${error.pid} was ended.`);
  await endProcess(error.pid);
  return { ...NOTHING, pid: error.pid, web: true };
}

/** There is no point in restarting another build only to stop it. */
async function endOtherBuild(stateFolder: string): Promise<Stopped | null> {
  const ended = await (await import("../daemon/other-build.ts")).endService(stateFolder);
  const processes = ended?.processes.map(({ name }) => name) ?? [];
  return ended && { ...NOTHING, pid: ended.pid, web: ended.web !== null, processes };
}

async function stopParts(runtime: Runtime, target: Target): Promise<Stopped | null> {
  const stopped = await link.call(runtime, "stop", partsOf(target))
    .catch((error) => endUnresponsiveService(error, target));
  await whileStopped(runtime, () => {});
  return stopped;
}

/** Null if no service was running. */
export async function stop(runtime: Runtime, target: Target): Promise<Stopped | null> {
  const folder = stateFolderPath(runtime);
  // With no state there is no service, and stopping must work where none can be made.
  const stopped = !exists(folder) ? null : await withControlLock(runtime, async () => {
    const ofOther = target.scope === "all" && isOtherBuild(folder) && await endOtherBuild(folder);
    return await stopParts(runtime, target) ?? (ofOther || null);
  });
  // Asked last, so that a loop can be stopped while the config is broken.
  if (target.name !== undefined && !stopped?.collectors.length) {
    findCollector(listCollectors(runtime), target.name);
  }
  return stopped;
}

export interface Restarted extends Started {
  processes: string[];
  /** The same by project. They may not be ready yet. */
  projects: { folder: string; wanted: string[] }[];
}

export interface RestartRequest {
  runtime: Runtime;
  target: Target;
  flags: WebFlags;
}

/** Replacing the process is left to a detached one, in case the service is what runs us. */
export async function restart(runtime: Runtime, target: Target, flags: WebFlags) {
  const request: RestartRequest = { runtime, target, flags };
  if (target.scope !== "all") return await restartHere(request);
  const restarted = await startDetached<Restarted>("restart", request, runtime, "inherit");
  if (restarted) return restarted;
  throw new UserError("The restart was cut short.", "See what runs: dashboard status");
}

/** A service that `up` started, for a user who has never asked for a web listener. */
function runsOnlyProcesses(running: ServiceState | null, asked: Partial<WebSettings>): boolean {
  return running?.web === null && running.loops.length === 0 && Object.keys(asked).length === 0;
}

export function restartHere({ runtime: here, target, flags }: RestartRequest): Promise<Restarted> {
  return withControlLock(here, async () => {
    // Whatever is wrong with the config must show before anything has been stopped.
    const config = loadConfig(here);
    if (target.name !== undefined) findCollector(listCollectors(here, config), target.name);
    const runtime = await servedRuntime(here);
    const running = await link.call(runtime, "state", {}).catch(() => null);
    const isAll = target.scope === "all";
    const parts = isAll && runsOnlyProcesses(running, askedSettings(config, flags))
      ? {}
      : partsOf(target);
    // `open` saves no settings, so the port that it chose must not give way to the default.
    const web = parts.web ? chooseSettings(config, flags, running?.web ?? undefined) : undefined;
    // A new process takes up a new executable, but one in the foreground has somebody waiting on it.
    const stopped = isAll && !running?.foreground ? await stopParts(runtime, target) : null;
    const projects: Restarted["projects"] = [];
    for (const earlier of stopped?.plans ?? []) {
      const { startAgain } = await import("../processes/again.ts");
      projects.push({ folder: earlier.folder, wanted: await startAgain(runtime, earlier) });
    }
    const input = { runtime, web, collectors: parts.collectors, restart: true };
    const started = await link.callOrStart(runtime, "start", input);
    if (web) saveWebFlags(here, flags);
    return { ...started, projects, processes: projects.flatMap(({ wanted }) => wanted) };
  });
}
