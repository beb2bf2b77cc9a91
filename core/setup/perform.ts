import { userCodeEnv } from "../../runtime/env/export.ts";
import { attempt } from "../../runtime/errors.ts";
import { exists, MAX_TEXT_MB, readBytes } from "../../runtime/files/read.ts";
import { shellArgv } from "../../runtime/programs/shell.ts";
import type { Program } from "../../runtime/programs/spawn.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { SetupAction } from "./steps.ts";

/** Returns the exit status. `run` decides where a command's output goes. */
export async function performAction(
  runtime: Runtime,
  action: SetupAction,
  run: (program: Program) => Promise<number>,
): Promise<number> {
  if (action.kind === "copy") {
    // It will hold secrets, and must never replace a file that has appeared since.
    const options = { createNew: true, mode: 0o600 };
    Deno.writeFileSync(action.to, readBytes(action.from, MAX_TEXT_MB), options);
    return 0;
  }
  // With an env file's NODE_ENV=production, the packages for development would be left out.
  const { NODE_ENV: _, ...loaded } = userCodeEnv(runtime);
  const env = { ...loaded, ...runtime.callerEnv, PWD: action.cwd };
  const argv = shellArgv(action.command, { os: runtime.os, env: { ...env, SHELL: "" } });
  const status = await run({ argv, cwd: action.cwd, env });
  const now = new Date();
  for (const trace of status === 0 ? action.traces.filter(exists) : []) {
    attempt(() => Deno.utimeSync(trace, now, now));
  }
  return status;
}
