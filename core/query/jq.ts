// Runs a filter in jq itself, which jq-web has compiled to WebAssembly.
import loading from "jq-web";
import { UserError } from "../../runtime/errors.ts";
import type { Env } from "../../runtime/types.ts";

interface Jq {
  /** Gives stdout. On a status other than 0 it throws, and stdout is lost. */
  raw(input: string, filter: string, flags: string[]): string | undefined;
}

interface JqRun {
  /** JSON, with no line feed at the end. */
  stdout: string;
  stderr: string;
  status: number;
}

export const COMPILE_ERROR = 3;
export const RUNTIME_ERROR = 5;

const jq: Jq = await loading;

/** jq-web has no environment, so a filter that asks for one is given ours. */
function withEnv(filter: string, flags: string[], env: Env): [string, string[]] {
  if (!/\$ENV\b|(?<![.\w])env\b/.test(filter)) return [filter, [...flags]];
  const given = ["--argjson", "__env", JSON.stringify(env)];
  return [`$__env as $ENV | def env: $ENV; ${filter}`, [...given, ...flags]];
}

export function runJq(input: string, filter: string, flags: string[], env: Env = {}): JqRun {
  const { warn } = console;
  let stderr = "";
  // This is where it puts the stderr of a run that ended well.
  console.warn = (...parts) => stderr = parts.at(-1);
  try {
    // The blank keeps a filter such as `-.a` from being taken for flags.
    const stdout = jq.raw(input, ...withEnv(` ${filter}`, flags, env)) ?? "";
    // jq's own status tells only of its last document.
    return { stdout, stderr, status: /^jq: error/m.test(stderr) ? RUNTIME_ERROR : 0 };
  } catch (error) {
    const { exitCode, stderr = "" } = error as { exitCode?: number; stderr?: string };
    // It names itself after our script.
    const message = stderr.replace(/^.*main\.[jt]s(?=: )/, "jq");
    if (exitCode) return { stdout: "", stderr: message, status: exitCode };
    throw new UserError(
      "jq ran out of memory, or its values nest too deep.",
      "Select less of the input, or write JavaScript over $d.",
    );
  } finally {
    console.warn = warn;
  }
}
