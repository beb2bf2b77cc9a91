import { userCodeEnv } from "../../runtime/env/export.ts";
import { valueWarnings } from "../../runtime/env/warnings.ts";
import { attempt } from "../../runtime/errors.ts";
import { keepOnly } from "../../runtime/executable/permissions.ts";
import { exists, isFolder } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { builtInHooks } from "../../runtime/hooks/command-files.ts";
import { userStateFolder } from "../../runtime/layers/home.ts";
import { join } from "../../runtime/path.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Call, enterRuntime, reportSetup, runHooksOf } from "./call.ts";
import { select } from "./command.ts";
import { printable, printLine, warn } from "./output.ts";
import { asksForHelp, parseInput } from "./parse.ts";
import { loadCommand } from "./registry.ts";
import { replacementOf } from "./reserved-names.ts";

/** Releases before 6.0 left secrets where git finds them. Each layer is mended at its first use. */
async function mendLayersOnce(runtime: Runtime): Promise<void> {
  const folder = join(userStateFolder(runtime.callerEnv), "mended");
  const marks = runtime.layers.filter(({ root }) => isFolder(root))
    .map(({ root }) => join(folder, md5Hex(root)));
  if (marks.every(exists)) return;
  const { hidePrivateFiles } = await import("../../core/doctor/private-files.ts");
  hidePrivateFiles(runtime).forEach((message) => warn(printable(message)));
  for (const mark of marks) attempt(() => writeFile(mark, "", { volatile: true }));
}

export default async function runBuiltIn(call: Call, properName: string): Promise<number> {
  const selection = select([properName], await loadCommand(properName), call.words);
  const { command } = selection;
  if (asksForHelp(selection)) {
    const { commandHelp } = await import("./help.ts");
    printLine(commandHelp(selection.names, command));
    return 0;
  }
  const input = parseInput(selection);
  const { passive, survivesBadEnv, stateless } = command;
  const grant = () => command.runsProject && "programs" as const;
  const runtime = await enterRuntime(call, { passive, survivesBadEnv, stateless, grant });
  // If a user's command has this name, the hooks belong to that command.
  const isReplaced = replacementOf(runtime, call.name) !== null;
  const { files = [], withheld = [] } = isReplaced ? {} : builtInHooks(runtime, call.name);
  if (!passive && !command.reportsSetup) await reportSetup(runtime, withheld);
  if (command.usesEnvValues) valueWarnings(runtime).forEach((text) => warn(printable(text)));
  if (!passive && !stateless) await mendLayersOnce(runtime);
  // A layer's Perl modules are its code too.
  const layers = runtime.layers.filter(({ approved }) => approved || command.runsProject);
  const env = () => userCodeEnv({ ...runtime, layers });
  const hooks = await runHooksOf(call, runtime, { files, env, quiet: command.quietHooks });
  keepOnly(command.needs ?? []);
  return await command.run!(input, { runtime, hooks }) ?? 0;
}
