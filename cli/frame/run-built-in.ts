import { userCodeEnv } from "../../runtime/env/export.ts";
import { keepOnly } from "../../runtime/executable/permissions.ts";
import { builtInHooks } from "../../runtime/hooks/command-files.ts";
import { type Call, enterRuntime, reportSetup, runHooksOf } from "./call.ts";
import { select } from "./command.ts";
import { printLine } from "./output.ts";
import { asksForHelp, parseInput } from "./parse.ts";
import { loadCommand } from "./registry.ts";
import { replacementOf } from "./reserved-names.ts";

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
  const env = () => userCodeEnv(runtime);
  const hooks = await runHooksOf(call, runtime, { files, env, quiet: command.quietHooks });
  keepOnly(command.needs ?? []);
  return await command.run!(input, { runtime, hooks }) ?? 0;
}
