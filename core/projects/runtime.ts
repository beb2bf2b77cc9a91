import { loadEnvFiles } from "../../runtime/env/load.ts";
import { bareRuntime } from "../../runtime/load.ts";
import type { Env, Runtime } from "../../runtime/types.ts";

/** A project's layers and plain env files, for looking only: not even a trusted `.env.pl` runs. */
export async function inertRuntime(path: string, callerEnv: Env): Promise<Runtime> {
  const bare = await bareRuntime({ cwd: path, callerEnv, passive: true });
  const files = bare.envFiles.map((file) => ({ ...file, approved: false }));
  return await loadEnvFiles(bare, files, true);
}
