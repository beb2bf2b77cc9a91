import { basename } from "../path.ts";
import type { Env, Runtime } from "../types.ts";
import { findProgram } from "./find.ts";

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
