// The one module that knows how this executable was started, and how to start it again.
import { fromFileUrl, resolve } from "../path.ts";
import type { Invocation } from "../programs/spawn.ts";
import type { Env } from "../types.ts";
import { entryModuleUrl, IS_BUNDLED, shippedPath } from "./assets.ts";
import { BUNDLE_FLAGS, HEAP_FLAG, PERMISSION_FLAGS } from "./permissions.ts";

/** The first argument that makes the executable play a part of its own, not run a command. */
export const ROLE_ARGUMENT = "--internal-role";

/** Each has a file of its name in `cli/roles`. */
export type Role =
  | "service"
  | "restart"
  | "take-over"
  | "background"
  | "script-host"
  | "typescript"
  | "api-scripts";

/** What the launcher sets for Deno's sake. It saves the caller's values, which we put back. */
const BORROWED = [
  "DENO_DIR",
  "DENO_DISABLE_NODE_SHIM",
  "DENO_NO_UPDATE_CHECK",
  "MALLOC_TOP_PAD_",
  "NODE_OPTIONS",
];
const SAVED_PREFIX = "DASHBOARD_SAVED_";
const LAUNCH_PATH = "DASHBOARD_LAUNCH_PATH";
const LOST_FOLDER = "DASHBOARD_LOST_FOLDER";

/** What the launcher had set, or nothing when there was no launcher. */
let launchEnv: Env = {};

function takeVariable(name: string): string {
  const value = Deno.env.get(name) ?? "";
  Deno.env.delete(name);
  return value;
}

/** Undoes what the launcher did. Tells whether it had to leave a folder that was deleted. */
export function leaveLauncher(): { lostFolder: boolean } {
  const launchPath = takeVariable(LAUNCH_PATH);
  if (!launchPath) return { lostFolder: false };
  launchEnv = { [LAUNCH_PATH]: resolve(Deno.cwd(), launchPath) };
  for (const name of BORROWED) {
    launchEnv[name] = takeVariable(name);
    const saved = takeVariable(SAVED_PREFIX + name);
    if (saved) Deno.env.set(name, saved.slice(1));
  }
  return { lostFolder: takeVariable(LOST_FOLDER) !== "" };
}

/** For a worker, which has its own copy of this module: pass this to its `adoptLaunch`. */
export function describeLaunch(): Env {
  return launchEnv;
}

export function adoptLaunch(description: Env): void {
  launchEnv = description;
}

export function isSelfUnpacked(): boolean {
  return IS_BUNDLED && LAUNCH_PATH in launchEnv;
}

/** What Linux adds to the path of a running program whose file has been replaced or removed. */
const DELETED_MARK = / \(deleted\)$/;

/** The compiled file, or else Deno. After an upgrade, the new build is at this path. */
export function executablePath(): string {
  return Deno.execPath().replace(DELETED_MARK, "");
}

/** The program that we are running, which Linux can start again even after its file has gone. */
function runningExecutable(): string {
  const path = Deno.execPath();
  return Deno.build.os === "linux" && DELETED_MARK.test(path) ? `/proc/${Deno.pid}/exe` : path;
}

/** A path that runs `dashboard`, for users' programs and for shell code. */
export function entryPoint(): string {
  if (Deno.build.standalone) return executablePath();
  return launchEnv[LAUNCH_PATH] ?? shippedPath("scripts/dashboard");
}

function selfArgv(): string[] {
  if (Deno.build.standalone) return [runningExecutable()];
  const flags = IS_BUNDLED ? BUNDLE_FLAGS : ["--config", shippedPath("deno.json")];
  const main = fromFileUrl(entryModuleUrl("main.ts"));
  return [runningExecutable(), "run", "--quiet", HEAP_FLAG, ...flags, ...PERMISSION_FLAGS, main];
}

/** This very build again, even if the file on PATH has been replaced since we started. */
export function selfProgram(role: Role, args: string[], env: Env): Invocation {
  const argv = [...selfArgv(), ROLE_ARGUMENT, role, ...args];
  if (!launchEnv[LAUNCH_PATH]) return { argv, env };
  const saved = BORROWED.map((name) => [SAVED_PREFIX + name, name in env ? `=${env[name]}` : ""]);
  // Each of the launcher's programs caches its code apart, and a role runs the whole one.
  const DENO_DIR = resolve(launchEnv.DENO_DIR, "..", "code");
  return { argv, env: { ...env, ...Object.fromEntries(saved), ...launchEnv, DENO_DIR } };
}
