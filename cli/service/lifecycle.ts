// Starting, stopping and restarting, as the commands ask for it.
import { listCollectors } from "../../core/collectors/definitions.ts";
import { findCollector } from "../../core/collectors/mod.ts";
import { clearProcesses, hasLeftProcesses } from "../../core/processes/state.ts";
import { editJsonFile, type JsonEdit } from "../../runtime/config/edit-json.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { explain, UserError } from "../../runtime/errors.ts";
import { startDetached } from "../../runtime/executable/detached.ts";
import { isObject, type JsonObject, toFlag } from "../../runtime/json.ts";
import { writableConfigFile } from "../../runtime/layers/locations.ts";
import { endProcess } from "../../runtime/programs/children.ts";
import { endOrphans } from "../../runtime/programs/orphans.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebSettings } from "../../web/context.ts";
import {
  isServing,
  sendOrStart,
  sendRequest,
  UnresponsiveServiceError,
  withControlLock,
} from "../daemon/client.ts";
import type { ControlRequest, ControlResponse } from "../daemon/protocol.ts";
import { publishWebState } from "../daemon/web-files.ts";
import { askedSettings, chooseSettings, type WebFlags } from "../daemon/web-settings.ts";
import { warn } from "../frame/output.ts";

/** What `stop` and `restart` act on. */
export interface Target {
  scope: "all" | "web" | "collector";
  name?: string;
}

export function saveWebKeys(runtime: Runtime, keys: JsonObject): void {
  editJsonFile(runtime, writableConfigFile(runtime), ({ web }): JsonEdit[] => {
    if (!isObject(web)) return [[["web"], keys]];
    return Object.entries(keys).map(([key, value]) => [["web", key], value]);
  });
}

/** Only settings that have worked are kept, so that a mistyped port does not stick. */
function saveSettings(runtime: Runtime, settings: WebSettings): void {
  const { host, port, workers, ssl, noEditor, noIndicators } = settings;
  const switches = { no_editor: toFlag(noEditor), no_indicators: toFlag(noIndicators) };
  try {
    saveWebKeys(runtime, { host, port, workers, ssl: toFlag(ssl), ...switches });
  } catch (error) {
    if (!explain(error)) throw error;
    warn(`These settings hold for this run only. ${explain(error)}`);
  }
}

async function serveInForeground(
  runtime: Runtime,
  request: ControlRequest,
): Promise<ControlResponse> {
  const running = await sendRequest(runtime, {});
  if (running) {
    const cause = `The service is running already, as process ${running.pid}.`;
    throw new UserError(cause, "End it first with: dashboard stop");
  }
  await endOrphans(runtime);
  const { ServiceProcess } = await import("../daemon/process.ts");
  const reply = await new ServiceProcess(runtime, warn).open(request);
  if ("error" in reply) throw new UserError(reply.error);
  return reply.receipt;
}

/**
 * A service that lost its files may have failed to load some of its code, for good. One of the
 * first release cannot tell us whether it has.
 */
async function stopIfDamaged(runtime: Runtime): Promise<ControlResponse | null> {
  const running = await sendRequest(runtime, {});
  if (!running || running.lostFiles === false || running.foreground) return null;
  const cause = running.lostFiles
    ? "The service's files had been removed from the cache folder"
    : "The service is of an earlier release";
  warn(`${cause}, so it is started afresh.`);
  return await stopParts(runtime, { scope: "all" });
}

/** In the foreground, this very process becomes the service. */
export function serve(runtime: Runtime, flags: WebFlags & { foreground?: boolean }) {
  return withControlLock(runtime, async () => {
    const web = chooseSettings(loadConfig(runtime), flags);
    const stopped = flags.foreground ? null : await stopIfDamaged(runtime);
    const processes = stopped?.processes?.before;
    const request: ControlRequest = { start: { runtime, web, collectors: true, processes } };
    const response = await (flags.foreground ? serveInForeground : sendOrStart)(runtime, request);
    saveSettings(runtime, web);
    return response;
  });
}

export function startCollector(runtime: Runtime, name: string): Promise<ControlResponse> {
  findCollector(listCollectors(runtime), name);
  return withControlLock(
    runtime,
    () => sendOrStart(runtime, { start: { runtime, collectors: name } }),
  );
}

function partsOf({ scope, name }: Target): NonNullable<ControlRequest["stop"]> {
  const collectors = scope === "web" ? undefined : name ?? true;
  return { web: scope !== "collector", collectors, processes: scope === "all" ? {} : undefined };
}

/** It holds the lock, so the number that it wrote down is still its own. */
async function endUnresponsiveService(error: unknown, { scope }: Target): Promise<ControlResponse> {
  if (!(error instanceof UnresponsiveServiceError) || !error.pid || scope !== "all") throw error;
  warn(`The service did not answer, so process ${error.pid} was ended.`);
  await endProcess(error.pid);
  const nothing = { started: [], web: null, loops: [], problems: [], foreground: false };
  return { ...nothing, pid: error.pid, stopped: { web: true, collectors: [] } };
}

async function stopParts(runtime: Runtime, target: Target): Promise<ControlResponse | null> {
  let wasKilled = false;
  const response = await sendRequest(runtime, { stop: partsOf(target) }).catch((error) => {
    wasKilled = true;
    return endUnresponsiveService(error, target);
  });
  if (wasKilled || !isServing(stateFolderPath(runtime))) {
    await endOrphans(runtime);
    publishWebState(runtime, null);
    if (hasLeftProcesses(runtime) && runtime.layers.length === 1) clearProcesses(runtime);
  }
  return response;
}

/** Null if no service was running. */
export async function stop(runtime: Runtime, target: Target): Promise<ControlResponse | null> {
  const response = await withControlLock(runtime, () => stopParts(runtime, target));
  // Asked last, so that a loop can be stopped while the config is broken.
  if (target.name !== undefined && !response?.stopped.collectors.length) {
    findCollector(listCollectors(runtime), target.name);
  }
  return response;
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
  const response = await startDetached<ControlResponse>("restart", request, runtime, "inherit");
  if (response) return response;
  throw new UserError("The restart was cut short.", "See what runs: dashboard status");
}

/** A service that `up` started, for a user who has never asked for a web listener. */
function runsOnlyProcesses(running: ControlResponse | null, asked: Partial<WebSettings>): boolean {
  return running?.web === null && running.loops.length === 0 && Object.keys(asked).length === 0;
}

export function restartHere({ runtime, target, flags }: RestartRequest): Promise<ControlResponse> {
  return withControlLock(runtime, async () => {
    // Whatever is wrong with the config must show before anything has been stopped.
    const config = loadConfig(runtime);
    if (target.name !== undefined) findCollector(listCollectors(runtime, config), target.name);
    const running = await sendRequest(runtime, {}).catch(() => null);
    const asked = askedSettings(config, flags);
    const parts = target.scope === "all" && runsOnlyProcesses(running, asked)
      ? {}
      : partsOf(target);
    // `open` saves no settings, and its loopback address must not give way to every interface.
    const web = parts.web ? chooseSettings(config, flags, running?.web ?? undefined) : undefined;
    // A new process takes up a new executable, but one in the foreground has somebody waiting on it.
    const stays = target.scope !== "all" || running?.foreground;
    const stopped = stays ? null : await stopParts(runtime, target);
    const processes = stopped?.processes?.before;
    const start = { runtime, web, collectors: parts.collectors, processes };
    const response = await sendOrStart(runtime, {
      stop: { ...parts, processes: undefined },
      start,
    });
    if (web) saveSettings(runtime, web);
    return response;
  });
}
