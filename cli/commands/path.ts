import { currentFolderAlias } from "../../core/navigate/aliases.ts";
import { findDestination, nextCdrWords } from "../../core/navigate/cdr.ts";
import { locateProjects } from "../../core/navigate/locate.ts";
import { UserError } from "../../runtime/errors.ts";
import { toFlag } from "../../runtime/json.ts";
import { aliases, builtInRoots, resolveNamedPath } from "../../runtime/layers/named-paths.ts";
import { basename } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printable, printJson, printLine, printLines } from "../frame/output.ts";
import { usageError } from "../frame/parse.ts";
import { outputFlag, report } from "../frame/report.ts";
import {
  addAndReport,
  removeAndReport,
  reportFound,
  reportNames,
  unknownName,
} from "../navigate/aliases.ts";
import { COMPLETION_ARGUMENTS, printCandidates, readTypedLine } from "../shell/typed-line.ts";

function shortNames(runtime: Runtime): Record<string, string | null> {
  const roots = Object.entries(builtInRoots(runtime))
    .filter(([name]) => name !== "current_project_root")
    .map(([name, path]) => [name.replace(/_root$/, ""), path]);
  return { ...Object.fromEntries(roots), ...aliases(runtime, "path_aliases") };
}

const knownNames = (runtime: Runtime) => Object.keys(shortNames(runtime));
const aliasNames = (runtime: Runtime) => Object.keys(aliases(runtime, "path_aliases"));

const list = command({
  summary: "List the runtime's folders by their short names, and your aliases",
  flags: { output: outputFlag },
  examples: ["dashboard path list"],
  run: ({ flags }, { runtime }) => reportNames(shortNames(runtime), flags.output),
});

const resolve = command({
  summary: "Print the folder that a name stands for",
  args: { name: { help: "An alias, or a name from dashboard paths", complete: knownNames } },
  examples: ["dashboard path resolve config"],
  run({ args: { name } }, { runtime }) {
    const path = resolveNamedPath(runtime, name);
    if (path === null) throw unknownName("path", name, knownNames(runtime));
    printLine(path);
  },
});

const add = command({
  summary: "Give a folder an alias",
  args: {
    name: { help: "The alias; a single . adds the current folder under its own name" },
    dir: { help: "The folder, which need not exist yet", optional: true },
  },
  flags: { output: outputFlag },
  examples: ["dashboard path add notes ~/docs/notes", "dashboard path add ."],
  needs: ["write"],
  run({ args, flags }, { runtime }) {
    const isCurrent = args.name === "." && args.dir === undefined;
    const target = isCurrent ? "." : args.dir;
    if (target === undefined) throw usageError(["path", "add"], "DIR is missing.");
    const name = isCurrent ? basename(runtime.cwd) : args.name;
    addAndReport(runtime, "path_aliases", { name, target }, flags.output);
  },
});

const del = command({
  summary: "Remove an alias from the deepest layer",
  aliases: ["rm"],
  args: {
    name: { help: "The alias; . means the alias of the current folder", complete: aliasNames },
  },
  flags: { output: outputFlag },
  examples: ["dashboard path del notes"],
  needs: ["write"],
  run({ args, flags }, { runtime }) {
    const name = args.name === "." ? currentFolderAlias(runtime) : args.name;
    if (name !== null) return removeAndReport(runtime, "path_aliases", name, flags.output);
    const table = { head: [], rows: [], empty: "The current folder has no alias." };
    const outcome = { name: basename(runtime.cwd), removed: toFlag(false) };
    report(outcome, flags.output ?? "table", () => table);
  },
});

const projectRoot = command({
  summary: "Print the root of the git repository that you are in, if any",
  examples: ["dashboard path project-root"],
  run: (_, { runtime }) => printLines(runtime.gitRoot ? [runtime.gitRoot] : []),
});

const locate = command({
  summary: "Find projects by name",
  args: { word: { help: "Text that the project's name must contain", many: true } },
  flags: { output: outputFlag },
  examples: ["dashboard path locate shop api"],
  run: ({ args, flags }, { runtime }) =>
    reportFound(locateProjects(runtime, args.word), flags.output),
});

const cdr = command({
  summary: "Work out where the shell function cdr goes",
  args: {
    word: {
      help:
        "An optional alias, project or branch to start from, then patterns for the folder's path",
      many: true,
      complete: nextCdrWords,
    },
  },
  flags: {
    all: { help: "Search .git and node_modules too" },
    lines: { help: "Print the target and then each match on a line, in place of JSON" },
  },
  examples: ["dashboard path cdr notes 'draft$'"],
  // The shell would mistake a hook's output for the path.
  quietHooks: true,
  run({ args, flags }, { runtime }) {
    const { target, matches } = findDestination(runtime, args.word, flags.all);
    if (!flags.lines) return printJson({ target, matches });
    if (target.includes("\n")) {
      throw new UserError(
        `The name of ${printable(target)} has a line break.`,
        "Go there with cd.",
      );
    }
    printLines([target, ...matches.map(printable)]);
  },
});

const completeCdr = command({
  summary: "List what completes a word of cdr",
  args: COMPLETION_ARGUMENTS,
  examples: ["dashboard path complete-cdr 1 cdr no"],
  parsesOwnWords: true,
  passive: true,
  quietHooks: true,
  run({ words }, { runtime }) {
    const { earlier, current } = readTypedLine(["path", "complete-cdr"], words);
    printCandidates(nextCdrWords(runtime, earlier.filter((word) => word !== "--all")), current);
  },
});

export default command({
  summary: "Name folders, and find them",
  subcommands: {
    list,
    resolve,
    add,
    del,
    "project-root": projectRoot,
    locate,
    cdr,
    "complete-cdr": completeCdr,
  },
});
