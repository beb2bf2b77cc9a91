import { command, select } from "../frame/command.ts";
import { commandHelp, everydayHelp, fullHelp } from "../frame/help.ts";
import { printLine } from "../frame/output.ts";
import { BUILT_IN_WORDS, builtInName, loadCommand } from "../frame/registry.ts";
import { replacementOf } from "../frame/reserved-names.ts";
import { findUsersCommand, unknownCommand, usersCommandNames } from "../frame/users-commands.ts";

export default command({
  summary: "List the commands, or explain one",
  args: {
    command: {
      help: "A command, and optionally one of its actions",
      optional: true,
      many: true,
      complete: () => BUILT_IN_WORDS,
    },
  },
  flags: { all: { help: "List every command, not only the everyday ones", aliases: ["-a"] } },
  examples: ["dashboard help", "dashboard help --all", "dashboard help collector run"],
  survivesBadEnv: true,
  stateless: true,
  async run({ args: { command: [word, ...rest] }, flags }, { runtime }) {
    if (word === undefined) {
      return printLine(await (flags.all ? fullHelp : everydayHelp)(usersCommandNames(runtime)));
    }
    const name = builtInName(word);
    if (name) {
      const { names, command } = select([name], await loadCommand(name), rest);
      printLine(commandHelp(names, command));
      const file = replacementOf(runtime, word);
      if (file) printLine(`\nHere, ${word} runs ${file}. For this one: dashboard builtin ${word}`);
      return;
    }
    const found = findUsersCommand(runtime, word);
    if (!found) throw unknownCommand(runtime, word);
    printLine(`${word} is not built in: it runs ${found.file}`);
  },
});
