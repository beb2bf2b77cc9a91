import { UserError } from "../../runtime/errors.ts";
import { entryPoint } from "../../runtime/executable/self.ts";
import { builtInHooks } from "../../runtime/hooks/command-files.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command, select } from "../frame/command.ts";
import { printLines } from "../frame/output.ts";
import { parseInput } from "../frame/parse.ts";
import { BUILT_IN_WORDS, loadCommand } from "../frame/registry.ts";
import { activeBuiltIn } from "../frame/reserved-names.ts";
import { findUsersCommand, unknownCommand, usersCommandNames } from "../frame/users-commands.ts";

function locate(runtime: Runtime, name: string): { file: string; hookFiles: string[] } {
  if (activeBuiltIn(runtime, name)) {
    return { file: entryPoint(), hookFiles: builtInHooks(runtime, name).files };
  }
  const found = findUsersCommand(runtime, name);
  if (found) return found;
  throw unknownCommand(runtime, name);
}

export default command({
  summary: "Show the file and the hooks that a command runs",
  args: {
    name: {
      help: "A built-in, custom or skill command",
      complete: (runtime) => [...BUILT_IN_WORDS, ...usersCommandNames(runtime)],
    },
  },
  flags: { edit: { help: "Open the command's file in your editor" } },
  examples: ["dashboard which jq", "dashboard which --edit deploy"],
  needs: ["run"],
  async run({ args: { name }, flags }, context) {
    const { file, hookFiles } = locate(context.runtime, name);
    if (!flags.edit) {
      return printLines([`COMMAND ${file}`, ...hookFiles.map((hook) => `HOOK ${hook}`)]);
    }
    if (activeBuiltIn(context.runtime, name)) {
      const nextStep = `To add to it, put a hook in cli/${name}.d/ of a layer.`;
      throw new UserError(`${name} is built in, and has no file to edit.`, nextStep);
    }
    const opening = select(["open-file"], await loadCommand("open-file"), [file]);
    return await opening.command.run!(parseInput(opening), context);
  },
});
