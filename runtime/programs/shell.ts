import { isExecutable } from "../files/read.ts";
import { basename, isAbsolute } from "../path.ts";
import type { Env, Runtime } from "../types.ts";
import { findProgram } from "./find.ts";
import type { Invocation } from "./spawn.ts";

const SH_FAMILY = new Set(["sh", "bash", "zsh", "dash", "ash", "ksh", "mksh"]);

export function powerShell(env: Env): string[] {
  return [findProgram("pwsh", env) ? "pwsh" : "powershell", "-NoLogo", "-NoProfile"];
}

/** How to run a user's shell text: in their own shell if that is like sh, or else in `sh`. */
export function shellArgv(text: string, { os, env }: Pick<Runtime, "os" | "env">): string[] {
  if (os === "windows") return [...powerShell(env), "-NonInteractive", "-Command", text];
  const shell = env.SHELL && SH_FAMILY.has(basename(env.SHELL)) ? env.SHELL : "/bin/sh";
  return [shell, "-c", text];
}

/** One word of sh text that stands for exactly `text`. */
export function quoteForSh(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

// The service can record a child only after starting it. If it is killed in between, the child is
// lost. So a gated child waits for a line that `runProgram` sends once it has been recorded.

const GATE = "read -r _ || exit; exec </dev/null; ";

interface Gated {
  argv: string[];
  input?: string;
}

export function gatedShell(text: string, runtime: Pick<Runtime, "os" | "env">): Gated {
  if (runtime.os === "windows") return { argv: shellArgv(text, runtime) };
  return { argv: shellArgv(GATE + text, runtime), input: "\n" };
}

/** Keeps its input open after the gate, and sends its errors to its output so that they stay in order. */
export function gatedInteractiveShell(text: string, runtime: Pick<Runtime, "os" | "env">): Gated {
  if (runtime.os === "windows") return { argv: shellArgv(text, runtime) };
  return { argv: shellArgv(`read -r _ || exit; exec 2>&1; ${text}`, runtime), input: "\n" };
}

/** A missing program is not gated, so that the error message is ours and not sh's. */
export function gatedProgram({ argv, env }: Invocation, os: Runtime["os"]): Gated {
  const canStart = isAbsolute(argv[0]) ? isExecutable(argv[0]) : findProgram(argv[0], env);
  if (os === "windows" || !canStart) return { argv };
  return { argv: ["/bin/sh", "-c", `${GATE}exec "$@"`, "sh", ...argv], input: "\n" };
}
