import type { Env } from "../types.ts";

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

/** Results inherited from a calling command are not this one's. */
export function withoutResults(env: Env): Env {
  const own = Object.entries(env).filter(([key]) => !/^(LAST_)?RESULT(_FILE)?$/.test(key));
  return Object.fromEntries(own);
}

/** The outcome when there is no hook. Most built-in commands never ask for the environment. */
export function noHooks(makeEnv: () => Env): HookOutcome {
  return {
    get env() {
      return withoutResults(makeEnv());
    },
    results: {},
  };
}
