import { resolveChain } from "./layers.ts";
import type { Runtime } from "./types.ts";

/** The runtime of a process that users' code started: the env files have already had their say. */
export async function inheritedRuntime(): Promise<Runtime> {
  const env = Deno.env.toObject();
  const envs = { env, callerEnv: env, approvedEnv: env, envHistory: [], envErrors: [] };
  return { ...await resolveChain(Deno.cwd(), env), ...envs, os: Deno.build.os, passive: false };
}
