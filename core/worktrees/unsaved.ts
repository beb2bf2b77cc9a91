// What exists only in a worktree, and would go with its folder.
import { exists, isFile, listFolder } from "../../runtime/files/read.ts";
import { walkTree } from "../../runtime/files/walk.ts";
import { gitFolderOf, isWorktree } from "../../runtime/git/checkout.ts";
import { operationIn } from "../../runtime/git/operation.ts";
import { LAYER_NAME } from "../../runtime/layers/home.ts";
import { dirname, join } from "../../runtime/path.ts";
import { counted, listInWords } from "../../runtime/text/words.ts";
import type { Env } from "../../runtime/types.ts";
import { parseGitStatus, STATUS_ARGUMENTS } from "../git/status.ts";
import { ignoredFiles, includedFiles, isCopy, isEnvFile } from "./local-files.ts";
import { git, gitIn, headOf, type Repository, type Worktree } from "./repository.ts";

export interface Unsaved {
  /** Why it must stay, each as what it has: `2 untracked files (a and b)`. */
  work: string[];
  /** Ignored files that were edited there, of which a version is kept. */
  edited: string[];
}

const MAX_NAMES_SHOWN = 3;
const SUBMODULE_MODE = "160000";
const WITHOUT_PACKAGES = ["--", ".", ":(exclude,glob)**/node_modules/**"];
/** What a user writes in a layer, unlike its logs, caches and installed modules. */
const LAYER_FILE = new RegExp(
  `(^|/)${RegExp.escape(LAYER_NAME)}(\\.json$|/(?!(logs|cache|local|skills)/))`,
);

function described(names: string[], noun: string): string[] {
  if (names.length === 0) return [];
  const more = names.length - MAX_NAMES_SHOWN;
  const shown = [...names.slice(0, MAX_NAMES_SHOWN), ...more > 0 ? [`${more} more`] : []];
  return [`${counted(names.length, noun)} (${listInWords(shown)})`];
}

async function readIndex(checkout: string, env: Env) {
  const output = await gitIn(checkout, ["ls-files", "-z", "-v", "--stage"], env);
  // Only submodules, and the files that git was told not to look at.
  const records = output.matchAll(/(?<=^|\0)(?:[a-zS] (\d+)|\S (160000)) (\w+) \d\t([^\0]*)/g);
  return Array.from(records, ([, mode, link, hash, name]) => ({ mode: mode ?? link, hash, name }));
}

/** Edits behind `--assume-unchanged` or `--skip-worktree`, which `git status` does not show. */
async function hiddenEdits(checkout: string, files: { hash: string; name: string }[], env: Env) {
  const present = files.filter(({ name }) => isFile(join(checkout, name)));
  if (present.length === 0) return [];
  const input = present.map(({ name }) => `${JSON.stringify(name)}\n`).join("");
  const hashes = (await gitIn(checkout, ["hash-object", "--stdin-paths"], env, { input })).split(
    "\n",
  );
  return present.filter(({ hash }, index) => hash !== hashes[index]).map(({ name }) => name);
}

/** For a repository that goes with the worktree: a submodule, or a clone in an ignored folder. */
async function hasOwnCommits(gitFolder: string, env: Env): Promise<boolean> {
  const local = [
    "--ignore-missing",
    "HEAD",
    "refs/stash",
    "--branches",
    "--not",
    "--remotes",
    "--",
  ];
  const args = ["--git-dir=.", "--work-tree=.", "rev-list", "-1", ...local];
  return await gitIn(gitFolder, args, env) !== "";
}

async function unsavedIn(checkout: string, main: string | null, env: Env): Promise<Unsaved> {
  const [output, index, ignored, included, operation] = await Promise.all([
    gitIn(checkout, [...STATUS_ARGUMENTS, "--untracked-files=all"], env),
    readIndex(checkout, env),
    ignoredFiles(checkout, ["--exclude-standard", ...WITHOUT_PACKAGES], env),
    main ? includedFiles(checkout, main, env).then((names) => new Set(names)) : new Set(),
    operationIn(checkout, env),
  ]);
  const status = parseGitStatus(output);
  const isLocal = (name: string) => isEnvFile(name) || included.has(name) || LAYER_FILE.test(name);
  const isKnown = (name: string) =>
    !name.endsWith("/") && isLocal(name) && isCopy(main, checkout, name);
  const submodules = index.filter(({ mode }) => mode === SUBMODULE_MODE);
  const hidden = await hiddenEdits(checkout, index.filter((it) => !submodules.includes(it)), env);
  const unsaved = {
    work: [
      ...operation ? [`an unfinished ${operation}`] : [],
      ...described([...status.changed, ...hidden], "uncommitted change"),
      ...described(status.untracked.filter((name) => !isKnown(name)), "untracked file"),
    ],
    edited: ignored.filter((name) => !name.endsWith("/") && isLocal(name) && !isKnown(name))
      .map((name) => join(checkout, name)),
  };
  const clones = ignored.filter((name) => name.endsWith("/")).map((name) => name.slice(0, -1));
  for (const name of [...submodules.map((it) => it.name), ...clones]) {
    const inner = await unsavedInInner(checkout, name, main, env);
    unsaved.work.push(...inner.work);
    unsaved.edited.push(...inner.edited);
  }
  return unsaved;
}

async function unsavedInInner(checkout: string, name: string, main: string | null, env: Env) {
  const folder = join(checkout, name);
  if (isWorktree(folder)) return { work: [`another worktree in it (${name})`], edited: [] };
  if (!exists(join(folder, ".git"))) {
    const names = listFolder(folder).map((it) => `${name}/${it}`);
    return { work: described(names, "untracked file"), edited: [] };
  }
  const { work, edited } = await unsavedIn(folder, main && join(main, name), env);
  const ownGit = join(folder, ".git");
  if (gitFolderOf(folder) === ownGit && await hasOwnCommits(ownGit, env)) {
    work.push("unpushed commits");
  }
  return { work: work.map((it) => `${it} in ${name}`), edited };
}

/** Each worktree has its own clones of the submodules, which stay after a `deinit` too. */
async function submoduleCommits({ gitFolder }: Worktree, env: Env): Promise<string[]> {
  const modules = join(gitFolder, "modules");
  const wanted = (path: string, { name }: Deno.DirEntry) =>
    name === "HEAD" || name === "modules" || !isFile(join(modules, dirname(path), "HEAD"));
  const work: string[] = [];
  for (const { relative, entry } of walkTree(modules, { wanted })) {
    if (entry.name !== "HEAD" || !await hasOwnCommits(join(modules, dirname(relative)), env)) {
      continue;
    }
    work.push(`unpushed commits in ${dirname(relative)}`);
  }
  return work;
}

async function detachedCommits(repository: Repository, worktree: Worktree): Promise<string[]> {
  if (worktree.branch !== null) return [];
  const elsewhere = ["--not", "--branches", "--tags", "--remotes", "--"];
  const count = Number(
    await git(repository, ["rev-list", "--count", headOf(repository, worktree), ...elsewhere]),
  );
  return count > 0 ? [`${counted(count, "commit")} on no branch`] : [];
}

/** Fails if git cannot say, since no answer must not pass for "nothing". */
export async function findUnsaved(repository: Repository, worktree: Worktree): Promise<Unsaved> {
  const { main, env } = repository;
  const [inFolder, ...commits] = await Promise.all([
    worktree.isMissing ? { work: [], edited: [] } : unsavedIn(worktree.path, main, env),
    detachedCommits(repository, worktree),
    submoduleCommits(worktree, env),
  ]);
  return { work: [...inFolder.work, ...commits.flat()], edited: inFolder.edited };
}
