// What a dev process is started with: its folder, variables and shell.
import { userCodeEnv } from "../../runtime/env/export.ts";
import { assetPath } from "../../runtime/executable/assets.ts";
import { isFile, isFolder } from "../../runtime/files/read.ts";
import { branchOf, isWorktree, repositoryNameOf } from "../../runtime/git/checkout.ts";
import { type LoadOptions, loadRuntime } from "../../runtime/load.ts";
import { basename, delimiter, dirname, isInside, resolve } from "../../runtime/path.ts";
import { checkoutOf } from "../../runtime/state/checkouts.ts";
import { portVariables } from "../../runtime/state/ports.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { ProcessPlan } from "./plan.ts";
import { devServerIn } from "./sources/commands.ts";
import { type ProcessSpec, withPorts } from "./spec.ts";

export interface ProcessPlace {
  cwd: string;
  env: Env;
  /** What the variables were loaded with. */
  runtime: Runtime;
  /** What `shellArgv` needs to choose the shell. */
  shell: Pick<Runtime, "os" | "env">;
}

const MAX_LABEL_LENGTH = 63;

export function loadProcessRuntime(options: LoadOptions): Promise<Runtime> {
  return loadRuntime({ ...options, stateless: true, development: true });
}

/** An app in a subfolder may have env files of its own, which the project's must not hide. */
export function envFolderOf(project: string, spec: ProcessSpec): string {
  const cwd = resolve(project, spec.cwd);
  return isInside(project, cwd) && isFolder(cwd) ? cwd : project;
}

export function runsInContainer({ kind, isPublished = false }: ProcessSpec): boolean {
  return kind === "compose" || isPublished;
}

/** Whether we tell it its port. In a Compose file, `${PORT}` is the project's own variable. */
export function takesPort(spec: ProcessSpec): boolean {
  return !runsInContainer(spec) && spec.env.PORT !== null;
}

/** `BRANCH.PROJECT.localhost` for a worktree, which browsers resolve by themselves. */
export function hostOf(checkout: string): string | null {
  if (!isWorktree(checkout)) return null;
  const label = (text: string) =>
    text.toLowerCase().replace(/[^a-z\d]+/g, "-").slice(0, MAX_LABEL_LENGTH).replace(/^-|-$/g, "");
  const branch = label(branchOf(checkout) ?? "") || label(basename(checkout));
  return [branch, label(repositoryNameOf(checkout)), "localhost"].filter(Boolean).join(".");
}

function joined(separator: string, ...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(separator);
}

/** Python and Ruby buffer what they print into a pipe. */
function unbuffered({ PYTHONUNBUFFERED = "1", RUBYOPT, RUBYLIB }: Env): Env {
  const file = assetPath("core/processes/unbuffered.rb");
  // Ruby refuses to start without it, and the cache that holds it may have been cleared.
  if (!isFile(file)) return { PYTHONUNBUFFERED };
  // RUBYOPT knows no quotes.
  const hasBlank = /\s/.test(file);
  return {
    PYTHONUNBUFFERED,
    RUBYOPT: joined(" ", RUBYOPT, `-r${hasBlank ? basename(file) : file}`),
    ...hasBlank && { RUBYLIB: joined(delimiter, RUBYLIB, dirname(file)) },
  };
}

/** `NODE_OPTIONS` with which Node loads `file` before each program. */
export function preloading({ NODE_OPTIONS }: Env, file: string): string {
  return joined(" ", NODE_OPTIONS, `--require ${JSON.stringify(file)}`);
}

/** Turborepo withholds every variable that could say this, but not Node's own. */
function innerPort(env: Env, server: string, port: number): Env {
  const file = assetPath("core/processes/inner-port.cjs");
  if (!isFile(file)) return {};
  const [program, subcommand = ""] = server.split(" ");
  const { portFlag, hostFlag = "" } = devServerIn(server) ?? {};
  const parts = [port, program, subcommand, portFlag ? "flag" : "env", hostFlag.replace(" ", "=")];
  const marker = `--conditions=dashboard:${parts.join(":")}`;
  return { NODE_OPTIONS: `${preloading(env, file)} ${marker}` };
}

/** Reads the env files as they are now, so call it once the ports are stored. */
export async function loadProcessPlace(
  { folder, callerEnv }: Pick<ProcessPlan, "folder" | "callerEnv">,
  spec: ProcessSpec,
  port: number,
): Promise<ProcessPlace> {
  const cwd = resolve(folder, spec.cwd);
  if (spec.file) await Deno.writeTextFile(spec.file.path, spec.file.text);
  const runtime = await loadProcessRuntime({ cwd: envFolderOf(folder, spec), callerEnv });
  const base = { ...portVariables(runtime, folder), ...userCodeEnv(runtime) };
  const host = hostOf(checkoutOf(folder));
  // Rails allows only one label before `localhost`.
  if (host) base.RAILS_DEVELOPMENT_HOSTS = joined(",", base.RAILS_DEVELOPMENT_HOSTS, host);
  const own: Env = takesPort(spec) ? { PWD: cwd, PORT: String(port) } : { PWD: cwd };
  const env: Env = { ...base, ...unbuffered(base) };
  for (const [name, value] of Object.entries(spec.env)) {
    if (value === null) delete env[name];
    else env[name] = withPorts(value, (port) => own[port] ?? base[port]);
  }
  // A project's files are written for sh. Only the config may count on the user's own shell.
  const shell = { os: runtime.os, env: spec.source === "config" ? env : { ...env, SHELL: "" } };
  // Another program beside an inner server must not take its port.
  const ports = spec.innerServer ? { PWD: cwd, ...innerPort(env, spec.innerServer, port) } : own;
  return { cwd, env: { ...env, ...ports }, runtime, shell };
}
