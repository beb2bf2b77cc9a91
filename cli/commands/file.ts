import { locateFiles } from "../../core/navigate/locate.ts";
import { namedFiles, resolveNamedFile } from "../../core/navigate/named-files.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { aliases } from "../../runtime/layers/named-paths.ts";
import { expandHome, isAbsolute } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";
import { outputFlag } from "../frame/report.ts";
import {
  addAndReport,
  removeAndReport,
  reportFound,
  reportNames,
  unknownName,
} from "../navigate/aliases.ts";

const knownNames = (runtime: Runtime) => Object.keys(namedFiles(runtime));
const aliasNames = (runtime: Runtime) => Object.keys(aliases(runtime, "file_aliases"));

/** The first of several words is where to search, if it is a folder. */
function searchOf({ cwd, home }: Runtime, words: string[]) {
  const first = expandHome(words[0], home);
  if (words.length > 1 && isFolder(first)) return { root: first, words: words.slice(1) };
  if (words.length > 1 && isAbsolute(first)) {
    throw new UserError(`Cannot search ${first}: there is no such folder.`, "Check the path.");
  }
  return { root: cwd, words };
}

const list = command({
  summary: "List your file aliases",
  flags: { output: outputFlag },
  examples: ["dashboard file list"],
  run: ({ flags }, { runtime }) => reportNames(aliases(runtime, "file_aliases"), flags.output),
});

const resolve = command({
  summary: "Print the file that a name stands for",
  args: { name: { help: "An alias, or a name from dashboard files", complete: knownNames } },
  examples: ["dashboard file resolve global_config"],
  run({ args: { name } }, { runtime }) {
    const path = resolveNamedFile(runtime, name);
    if (path === null) throw unknownName("file", name, knownNames(runtime));
    printLine(path);
  },
});

const add = command({
  summary: "Give a file an alias",
  args: { name: { help: "The alias" }, file: { help: "The file, which need not exist yet" } },
  flags: { output: outputFlag },
  examples: ["dashboard file add todo ~/docs/todo.md"],
  needs: ["write"],
  run: ({ args: { name, file }, flags }, { runtime }) =>
    addAndReport(runtime, "file_aliases", { name, target: file }, flags.output),
});

const del = command({
  summary: "Remove an alias from the deepest layer",
  aliases: ["rm"],
  args: { name: { help: "The alias", complete: aliasNames } },
  flags: { output: outputFlag },
  examples: ["dashboard file del todo"],
  needs: ["write"],
  run: ({ args, flags }, { runtime }) =>
    removeAndReport(runtime, "file_aliases", args.name, flags.output),
});

const locate = command({
  summary: "Find files below a folder",
  args: {
    word: {
      help: "An optional folder to search, then text that the file's path must contain",
      many: true,
    },
  },
  flags: { all: { help: "Search .git and node_modules too" }, output: outputFlag },
  examples: ["dashboard file locate invoice .pdf", "dashboard file locate ~/docs draft"],
  run({ args, flags }, { runtime }) {
    const { root, words } = searchOf(runtime, args.word);
    reportFound(locateFiles(root, words, flags.all), flags.output);
  },
});

export default command({
  summary: "Name files, and find them",
  subcommands: { list, resolve, add, del, locate },
});
