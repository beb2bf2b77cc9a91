import { messageOf, UserError } from "../errors.ts";
import { isFolder } from "../files/read.ts";
import type { Env } from "../types.ts";

/** What to start. `env` is the whole environment: nothing else is inherited. */
export interface Invocation {
  argv: string[];
  env: Env;
}

export interface Program extends Invocation {
  cwd: string;
}

type Wiring = Pick<Deno.CommandOptions, "stdin" | "stdout" | "stderr" | "detached">;

/**
 * Gives a program a process group of its own. Windows has none: there `detached` takes away the
 * console, without which PowerShell exits and runs nothing.
 */
export function groupWiring(): Pick<Wiring, "detached"> {
  return { detached: Deno.build.os !== "windows" };
}

function startFailure({ argv: [name], cwd }: Program, error: unknown): UserError {
  if (!isFolder(cwd)) return new UserError(`Cannot run ${name}: there is no folder ${cwd}.`);
  if (!(error instanceof Deno.errors.NotFound)) {
    return new UserError(`Cannot run ${name}: ${messageOf(error)}`);
  }
  return new UserError(
    `Cannot run ${name}: it, or the interpreter on its #! line, was not found.`,
    "Install it, or add its folder to PATH.",
  );
}

/** The one place that starts a process. Prefer `runProgram` and `handOver`, which look after it. */
export function spawnProgram(program: Program, wiring: Wiring = {}): Deno.ChildProcess {
  const { argv: [name, ...args], cwd, env } = program;
  try {
    return new Deno.Command(name, { args, cwd, env, clearEnv: true, ...wiring }).spawn();
  } catch (error) {
    throw error instanceof Deno.errors.NotCapable ? error : startFailure(program, error);
  }
}

/** Signals a process, or the group `-pid`, and tells whether it was still there. */
export function sendSignal(pid: number, signal: Deno.Signal): boolean {
  try {
    Deno.kill(Deno.build.os === "windows" ? Math.abs(pid) : pid, signal);
    return true;
  } catch {
    return false;
  }
}
