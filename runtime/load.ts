import { loadEnvFiles } from "./env/load.ts";
import { resolveChain } from "./layers.ts";
import type { Env, Runtime } from "./types.ts";

export interface LoadOptions {
  cwd: string;
  callerEnv: Env;
  /** For the prompt and completion: see `Runtime.passive`. Implies `survivesBadEnv`. */
  passive?: boolean;
  /** Passes over a bad env file and notes why in `envErrors`, instead of failing. */
  survivesBadEnv?: boolean;
}

/** Resolves the layers of a folder and loads their env files. */
export async function loadRuntime(options: LoadOptions): Promise<Runtime> {
  const { callerEnv, passive = false } = options;
  const chain = await resolveChain(options.cwd, callerEnv);
  const bare: Runtime = {
    ...chain,
    os: Deno.build.os,
    env: callerEnv,
    callerEnv,
    approvedEnv: callerEnv,
    envHistory: [],
    envErrors: [],
    passive,
  };
  return await loadEnvFiles(bare, chain.envFiles, passive || options.survivesBadEnv);
}
