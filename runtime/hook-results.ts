import type { Env } from "./types.ts";

export interface HookResult {
  stdout: string;
  stderr: string;
  exit_code: number;
}

export interface HookOutcome {
  /** The environment for the command, with `RESULT` and `LAST_RESULT` once a hook has run. */
  env: Env;
  /** What `RESULT` holds. */
  results: Record<string, HookResult>;
}

/** The outcome before any hook has run: results inherited from a calling command are dropped. */
export function noHooksYet(env: Env): HookOutcome {
  const own = Object.entries(env).filter(([key]) => !/^(LAST_)?RESULT(_FILE)?$/.test(key));
  return { env: Object.fromEntries(own), results: {} };
}
