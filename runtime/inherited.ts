import { bareRuntime } from "./load.ts";
import type { Runtime } from "./types.ts";

/** The runtime of a process that users' code started: the env files have already had their say. */
export function inheritedRuntime(): Promise<Runtime> {
  return bareRuntime({ cwd: Deno.cwd(), callerEnv: Deno.env.toObject() });
}
