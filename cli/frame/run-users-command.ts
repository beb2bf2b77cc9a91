import { valueWarnings } from "../../runtime/env/warnings.ts";
import { keepOnly } from "../../runtime/executable/permissions.ts";
import { handOver } from "../../runtime/programs/hand-over.ts";
import { scriptProgram } from "../../runtime/programs/script.ts";
import { type Call, enterRuntime, reportSetup, runHooksOf } from "./call.ts";
import { printable, warn } from "./output.ts";
import { findUsersCommand, unknownCommand } from "./users-commands.ts";

export default async function runUsersCommand(call: Call): Promise<number> {
  // A mistyped name must run no code of the folder.
  const runtime = await enterRuntime(call, {
    grant: (bare) => findUsersCommand(bare, call.name) ? "code" : undefined,
  });
  await reportSetup(runtime);
  valueWarnings(runtime).forEach((warning) => warn(printable(warning)));
  const found = findUsersCommand(runtime, call.name);
  if (!found) throw unknownCommand(runtime, call.name);
  const loaded = await found.loadEnv();
  const { env } = await runHooksOf(call, runtime, { files: found.hookFiles, env: () => loaded });
  keepOnly(["run"]);
  const invocation = await scriptProgram(found.file, call.words, env, runtime.os);
  return await handOver({ ...invocation, cwd: runtime.cwd });
}
