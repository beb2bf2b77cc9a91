import { UserError } from "../../runtime/errors.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import type { Program } from "../../runtime/programs/spawn.ts";
import type { Runtime } from "../../runtime/types.ts";

const ANSWER_MS = 30_000;

/** A new server hands its environment to every later session, so no env file may colour it. */
export function tmuxProgram(runtime: Runtime, args: string[]): Program {
  const loaded = runtime.passive ? runtime.approvedEnv : runtime.env;
  const tmux = findProgram("tmux", loaded);
  if (!tmux) {
    throw new UserError("A workspace needs tmux, and there is none on PATH.", "Install tmux.");
  }
  const env = { ...runtime.callerEnv };
  if (loaded.TMUX_TMPDIR) env.TMUX_TMPDIR = loaded.TMUX_TMPDIR;
  return { argv: [tmux, ...args], cwd: runtime.home, env };
}

function run(runtime: Runtime, args: string[], input?: string) {
  // Without -u, tmux answers with _ for whatever is not ASCII when the locale is C.
  return runProgram({ ...tmuxProgram(runtime, ["-u", ...args]), input, timeoutMs: ANSWER_MS });
}

/** The lines that tmux answers with; none when no server is running. */
export async function queryTmux(runtime: Runtime, ...args: string[]): Promise<string[]> {
  const { stdout } = await run(runtime, args);
  return stdout.split("\n").filter(Boolean);
}

function quote(word: string): string {
  const octal = (character: string) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${word.replace(/[^ -\uffff]|["$\\~]/g, octal)}"`;
}

/** Commands go in on standard input, which keeps the values of env files out of `ps`. */
export async function runTmux(runtime: Runtime, commands: string[][]): Promise<void> {
  const script = commands.map((words) => `${words.map(quote).join(" ")}\n`).join("");
  const { code, stdout, stderr } = await run(
    runtime,
    ["start-server", ";", "source-file", "-"],
    script,
  );
  if (code === 0) return;
  const cause = (stderr + stdout).trim() || `status ${code}`;
  throw new UserError(`tmux failed: ${cause}`, "Check that tmux starts, and is 3.2 or later.");
}
