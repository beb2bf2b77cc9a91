import { resolveChain } from "../../../runtime/layers.ts";
import { type Helpers, makeHelpers, type Occasion } from "./helpers.ts";

/** The helpers of a command or hook, whose environment already holds what the env files say. */
export async function commandHelpers(write: Occasion["write"]): Promise<Helpers> {
  const env = Deno.env.toObject();
  const runtime = {
    ...await resolveChain(Deno.cwd(), env),
    os: Deno.build.os,
    env,
    callerEnv: env,
    approvedEnv: env,
    envHistory: [],
    envErrors: [],
    passive: false,
  };
  return makeHelpers({ runtime, write });
}
