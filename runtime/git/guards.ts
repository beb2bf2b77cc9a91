// What keeps git from running the programs that a repository's own config names.
import { attempt, UserError } from "../errors.ts";
import { exists, readOwnTextOrNull } from "../files/read.ts";
import { join } from "../path.ts";
import { readLossyText } from "../text/decode.ts";
import { gitFolderOf, sharedGitFolderOf } from "./checkout.ts";

/** Submodules are left alone, since each has a config of its own. */
export const FIXED_SETTINGS = [
  "core.fsmonitor=false",
  "core.hooksPath=/dev/null",
  "core.alternateRefsCommand=",
  "log.showSignature=false",
  "gc.auto=0",
  "maintenance.auto=false",
  "protocol.ext.allow=never",
  "submodule.recurse=false",
  "fetch.recurseSubmodules=false",
  "status.submoduleSummary=false",
  "diff.submodule=short",
];

const NO_DIFF_PROGRAMS = ["--no-ext-diff", "--no-textconv"];
/** Still reports a submodule that is at another commit. No setting overrides `.gitmodules`. */
const STAY_OUT_OF_SUBMODULES = "--ignore-submodules=dirty";

const FLAGS_BY_COMMAND = new Map([
  ["status", [STAY_OUT_OF_SUBMODULES]],
  ["diff", [...NO_DIFF_PROGRAMS, STAY_OUT_OF_SUBMODULES]],
  ["diff-files", [STAY_OUT_OF_SUBMODULES]],
  ["diff-index", [STAY_OUT_OF_SUBMODULES]],
  ["log", NO_DIFF_PROGRAMS],
  ["show", NO_DIFF_PROGRAMS],
  ["blame", ["--no-textconv"]],
]);

/** These run no program from the config of the repository that they are started in. */
const HARMLESS_COMMANDS = ["config", "rev-parse", "symbolic-ref", "clone", "init"];

/** A config with no other section, and none of these keys, names no program. */
const PLAIN_SECTION =
  /^\s*\[(core|remote|branch|user|submodule|extensions|pull|push|init)\b[^[]*$/i;
const PLAIN_SECTION_PROGRAMS = /sshcommand|askpass|gitproxy|editor|uploadpack|receivepack|vcs|\0/i;

/** Keys as git lists them. Git LFS is a filter, and runs the programs in its own settings. */
const LOCAL_PROGRAM = new RegExp(
  `^(${
    [
      "filter\\..*",
      "diff\\.(external|.*\\.(command|textconv))",
      "merge\\..*\\.driver",
      "hook\\..*\\.(command|event)",
      "gpg\\..*(program|command)",
      "(core|sequence)\\.editor",
    ].join("|")
  })$`,
  "s",
);
const LFS_PROGRAM = /^lfs\.(extension|customtransfer)\./;
const NETWORK_PROGRAM =
  /^(core\.(sshcommand|askpass|gitproxy)|credential\..*helper|remote\..*\.(uploadpack|receivepack|vcs))$/s;

/** The command's place in the arguments, after git's own options. */
function commandIndex(args: string[]): number {
  return args.findIndex((word, index) => !word.startsWith("-") && args[index - 1] !== "-c");
}

export function withGuardFlags(args: string[]): string[] {
  const index = commandIndex(args);
  return args.toSpliced(index + 1, 0, ...FLAGS_BY_COMMAND.get(args[index]) ?? []);
}

export function isHarmless(args: string[]): boolean {
  return HARMLESS_COMMANDS.includes(args[commandIndex(args)]);
}

/** Git passes over a `.git` that is not, and takes a bare repository here or one further up. */
function isRepository(gitFolder: string, shared: string): boolean {
  const head = readOwnTextOrNull(join(gitFolder, "HEAD")) ?? "";
  return /^(ref: refs\/|[0-9a-f]{40})/.test(head) &&
    ["objects", "refs"].every((name) => exists(`${join(shared, name)}/.`));
}

/** Reading the files saves asking git for its config, in nearly every repository. */
export function mayNamePrograms(folder: string): boolean {
  const [gitFolder, shared] = attempt(() => [gitFolderOf(folder), sharedGitFolderOf(folder)]) ?? [];
  if (!gitFolder || !shared || !attempt(() => isRepository(gitFolder, shared))) return true;
  const config = readLossyText(join(shared, "config")) ?? "";
  const text = `${config}\n${readLossyText(join(gitFolder, "config.worktree")) ?? ""}`;
  return PLAIN_SECTION_PROGRAMS.test(text) ||
    text.split("\n").some((line) => line.includes("[") && !PLAIN_SECTION.test(line));
}

/** Prints each setting's scope and key, each followed by a NUL. */
export const LIST_KEYS = ["config", "--list", "--show-scope", "--name-only", "-z"];

/**
 * The settings that switch off the repository's programs. Those of the user's own config stay, and
 * so do a trusted checkout's filters: without them, git compares a file with its filtered form.
 */
export function overridesFor(
  folder: string,
  listed: string,
  { network, trusted }: { network: boolean; trusted: boolean },
): string[] {
  const entries = Array.from(listed.matchAll(/([^\0]*)\0([^\0]*)\0/g), ([, scope, key]) => {
    return { key, isOwn: scope === "local" || scope === "worktree" };
  });
  const own = entries.filter(({ isOwn }) => isOwn).map(({ key }) => key);
  const lfs = own.some((key) => LFS_PROGRAM.test(key))
    ? entries.map(({ key }) => key).filter((key) => key.startsWith("filter."))
    : [];
  const programs = [...own.filter((key) => LOCAL_PROGRAM.test(key)), ...lfs]
    .filter((key) => !(trusted && key.startsWith("filter.")));
  // `-c` cannot name a key that holds "=", and of several network settings git takes the first.
  const stuck = programs.find((key) => /[^ -<>-~]/.test(key)) ??
    (network ? own.find((key) => NETWORK_PROGRAM.test(key)) : undefined);
  if (stuck === undefined) return programs.map((key) => `${key}=`);
  throw new UserError(
    `git was not run in ${folder}: its config names a program in ${stuck}.`,
    "Move that setting to your own git config, or run git there yourself.",
  );
}
