import { command, select } from "../frame/command.ts";
import { commandHelp, overviewHelp } from "../frame/help.ts";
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
  examples: ["dashboard help", "dashboard help collector run"],
  survivesBadEnv: true,
  async run({ args: { command: [word, ...rest] } }, { runtime }) {
    if (word === undefined) return printLine(await overviewHelp(usersCommandNames(runtime)));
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
