// The files and variables that a prompt depends on, besides indicator state and `HEAD`.
import { configSources } from "../../runtime/config/sources.ts";
import { exists } from "../../runtime/files/read.ts";
import {
  findCheckout,
  gitFolderOf,
  hasRemote,
  sharedGitFolderOf,
} from "../../runtime/git/checkout.ts";
import { cliFolders } from "../../runtime/hooks/command-files.ts";
import { inEveryLayer } from "../../runtime/layers/locations.ts";
import { repositoryConfigFiles } from "../../runtime/layers/resolve.ts";
import { DISABLED_MARK, listSkills } from "../../runtime/layers/skills.ts";
import { trustFile } from "../../runtime/layers/trust.ts";
import { watchFile } from "../../runtime/layers/watched.ts";
import { dirname, expandHome, isAbsolute, join } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";

const FOLDER_VARIABLES = ["DEVELOPER_DASHBOARD_CONFIGS", "DEVELOPER_DASHBOARD_STATE_ROOT"];

/** The shell watches these itself. PATH is left to the facts, since it changes so often. */
export const PROMPT_VARIABLES = [
  "HOME",
  "USER",
  "DOCKER_HOST",
  "DOCKER_CONTEXT",
  "TICKET_REF",
  "WORKSPACE_REF",
  "DEVELOPER_DASHBOARD_TMUX_STATUS",
  "DEVELOPER_DASHBOARD_CHECKERS",
  "DEVELOPER_DASHBOARD_TRUST_ALL",
  ...FOLDER_VARIABLES,
];

/** Of these it only matters whether they are set. */
export const PROMPT_SWITCHES = ["TMUX"];

/** An env file that sets none of these has no bearing on the prompt. */
export const WATCHED_VARIABLES = [...PROMPT_VARIABLES, ...PROMPT_SWITCHES, "PATH"];

const SETS_PROMPT_VARIABLE = new RegExp(`\\b(?:${WATCHED_VARIABLES.join("|")})[ \\t]*=.*`, "g");

function isEnvFile(path: string): boolean {
  return path.endsWith(".env");
}

/** The lines of an env file that may bear on the prompt. */
function promptAssignments(file: string): string[] {
  return readLossyText(file)?.match(SETS_PROMPT_VARIABLE) ?? [];
}

/** Whether an env file sets PATH, or builds a part of the prompt from it. */
export function envFilesUsePath({ envFiles }: Runtime): boolean {
  return envFiles.some(({ path }) =>
    isEnvFile(path) && promptAssignments(path).some((line) => /\bPATH\b/.test(line))
  );
}

/** Whether the prompt rests on code, or on something else that the shell cannot watch. */
function isUnwatchable(runtime: Runtime, hookFolders: string[]): boolean {
  const { env, envFiles, home } = runtime;
  const referenced = envFiles
    .flatMap(({ path }) => isEnvFile(path) ? promptAssignments(path) : [])
    .flatMap((line) => Array.from(line.matchAll(/\$\{?(\w+)/g), ([, name]) => name));
  return hookFolders.some(exists) ||
    envFiles.some(({ path, approved }) => approved && !isEnvFile(path)) ||
    referenced.some((name) => !WATCHED_VARIABLES.includes(name)) ||
    FOLDER_VARIABLES.some((name) => env[name] && !isAbsolute(expandHome(env[name], home)));
}

/** What decides whether something that is not approved came with a clone. */
function trustInputs({ layers, envFiles, leftOut, repositoryConfig }: Runtime): string[] {
  const judged = [
    ...layers.flatMap(({ root, approved }) => approved ? [] : [root]),
    ...envFiles.flatMap(({ path, approved }) => approved ? [] : [path]),
    ...leftOut.map(({ path }) => path),
    ...repositoryConfig ? [repositoryConfig] : [],
  ];
  // The index changes with every `git add`, so an env file that cannot matter is not followed.
  const matters = (path: string) =>
    isEnvFile(path) ? promptAssignments(path).length > 0 : !path.endsWith(".env.pl");
  return judged.filter(matters).flatMap((path) => {
    const checkout = findCheckout(dirname(path));
    if (!checkout) return [];
    const gitFolder = gitFolderOf(checkout);
    const shared = sharedGitFolderOf(checkout);
    return [join(shared, "config"), ...hasRemote(checkout) ? [join(gitFolder, "index")] : []];
  });
}

/**
 * The env files and configs that come with the folder. A shell's `key` names those that it has found
 * to matter, and it finds the others' changes itself. Null if the folder has changed since it looked.
 */
function folderInputs(runtime: Runtime, key: string): string[] | null {
  const { envFiles, leftOut, layers, gitRoot, repositoryConfig } = runtime;
  const isNamed = (path: string) => key.includes(path);
  const plain = [...envFiles, ...leftOut].map(({ path }) => path)
    .filter((path) => isEnvFile(path) && !layers.some(({ root }) => root === dirname(path)));
  const git = gitRoot ? join(gitRoot, ".git") : "";
  const bearing = [
    ...plain.filter((path) => promptAssignments(path).length > 0),
    ...layers.slice(1).map(({ root }) => root),
    ...repositoryConfig ? [git] : [],
  ];
  if (!bearing.every(isNamed)) return null;
  // The shell looks for the checkout's own config itself.
  return [...plain.filter(isNamed), ...isNamed(git) ? repositoryConfigFiles(runtime).slice(1) : []];
}

/** Every path whose coming, going or change could alter the prompt; null if that is not known. */
export function promptInputs(runtime: Runtime, key: string): string[] | null {
  const ofFolder = folderInputs(runtime, key);
  const hookFolders = cliFolders(runtime).flatMap((cli) => [join(cli, "ps1"), join(cli, "ps1.d")]);
  if (!ofFolder || isUnwatchable(runtime, hookFolders)) return null;
  const paths = new Set([
    trustFile(runtime.home),
    watchFile(runtime.home),
    ...hookFolders,
    ...configSources(runtime).map(({ path }) => path),
    ...ofFolder,
    ...inEveryLayer(runtime, "skills"),
    ...listSkills(runtime).map(({ roots }) => join(roots.at(-1)!, DISABLED_MARK)),
    ...inEveryLayer(runtime, ".env"),
    ...inEveryLayer(runtime, ".env.pl"),
    ...trustInputs(runtime),
  ]);
  return [...paths];
}
