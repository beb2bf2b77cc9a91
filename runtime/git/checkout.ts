// What a checkout's files tell us without running git.
import { attempt } from "../errors.ts";
import {
  exists,
  isFile,
  listFolder,
  readOwnTextOrNull,
  realPath,
  statOrNull,
} from "../files/read.ts";
import { PARTIAL_PREFIX } from "../files/store.ts";
import { ancestors, basename, dirname, join, resolve } from "../path.ts";

/** Null unless it is a regular file that we may read: reading a pipe would never end. */
export function readGitFile(path: string): string | null {
  return isFile(path) ? attempt(() => readOwnTextOrNull(path))?.trim() ?? null : null;
}

/** The nearest main checkout or worktree, from `folder` up. A submodule is part of its parent. */
export function findGitRoot(folder: string): string | null {
  return ancestors(folder).find((candidate) => {
    const entry = statOrNull(join(candidate, ".git"));
    return entry && (entry.isDirectory || isWorktree(candidate));
  }) ?? null;
}

/** As `findGitRoot`, but submodules count too. */
export function findCheckout(folder: string): string | null {
  return ancestors(folder).find((candidate) => exists(join(candidate, ".git"))) ?? null;
}

/** The folder that holds a checkout's `HEAD` and index. */
export function gitFolderOf(checkout: string): string {
  const entry = join(checkout, ".git");
  const pointer = readGitFile(entry)?.match(/^gitdir: *(.+)/);
  return pointer ? resolve(checkout, pointer[1].trim()) : entry;
}

/** The folder that holds the config and references, which a repository's worktrees share. */
export function sharedGitFolderOf(checkout: string): string {
  if (!exists(join(checkout, ".git")) && isBare(checkout)) return checkout;
  const gitFolder = gitFolderOf(checkout);
  return resolve(gitFolder, readGitFile(join(gitFolder, "commondir")) ?? ".");
}

/** Trust rests on this, so a config that cannot be read is an error. */
export function hasRemote(checkout: string): boolean {
  const config = readOwnTextOrNull(join(sharedGitFolderOf(checkout), "config")) ?? "";
  return /^\s*\[remote[\s.]/im.test(config);
}

/** Whether `git worktree add` made it. The main checkout and a submodule are none. */
export function isWorktree(checkout: string): boolean {
  return isFile(join(checkout, ".git")) && isFile(join(gitFolderOf(checkout), "commondir"));
}

/** As `branchOf`, from the folder that holds `HEAD`. */
export function branchIn(gitFolder: string): string | null {
  // During a rebase, HEAD is detached from the branch that is being rebased.
  for (const file of ["HEAD", "rebase-merge/head-name", "rebase-apply/head-name"]) {
    const branch = readGitFile(join(gitFolder, file))?.match(/^(?:ref: *)?refs\/heads\/(.+)/)?.[1];
    if (branch && branch !== ".invalid") return branch;
  }
  return null;
}

/** Null when HEAD is detached, or is in a reftable, which only git can read. */
export function branchOf(checkout: string): string | null {
  return branchIn(gitFolderOf(checkout));
}

function coreSetting(sharedGitFolder: string, key: string): string | undefined {
  const texts = ["config.worktree", "config"].map((it) => readGitFile(join(sharedGitFolder, it)));
  return texts.join("\n").match(new RegExp(`^\\s*${key}\\s*=\\s*(.+)`, "im"))?.[1].trim();
}

/** Whether this is a bare clone, or a folder whose `.git` leads to one: it has no files of its own. */
export function isBare(folder: string): boolean {
  const gitFolder = exists(join(folder, ".git")) ? gitFolderOf(folder) : folder;
  return isFile(join(gitFolder, "HEAD")) && coreSetting(gitFolder, "bare") === "true";
}

/**
 * What all of a repository's checkouts have in common: the main checkout, the folder around a
 * hidden bare clone such as `shop/.bare`, or else the bare clone itself.
 */
export function repositoryOf(checkout: string): string {
  if (!isWorktree(checkout)) return checkout;
  const shared = realPath(sharedGitFolderOf(checkout));
  const parent = dirname(shared);
  if (realPath(gitFolderOf(parent)) === shared) return parent;
  // A submodule's git folder lies in that of its parent, and names its checkout.
  const named = coreSetting(shared, "worktree");
  return named ? resolve(shared, named) : shared;
}

/** `shop` for every checkout of `shop`, `shop/.bare` or `shop.git`. */
export function repositoryNameOf(checkout: string): string {
  const repository = repositoryOf(checkout);
  const name = basename(repository);
  return name.startsWith(".") && isBare(repository)
    ? basename(dirname(repository))
    : name.replace(/(?<=.)\.git$/, "");
}

/** Where a repository has noted the worktree of `gitFolder` to be. It may have gone since. */
export function listedPath(gitFolder: string): string | null {
  const pointer = readGitFile(join(gitFolder, "gitdir"));
  return pointer ? realPath(resolve(gitFolder, pointer, "..")) : null;
}

/** Whether `worktree add` is still building it. */
export function isPartial(worktree: string): boolean {
  return basename(dirname(worktree)).startsWith(PARTIAL_PREFIX);
}

/** The worktrees that exist of the repository of `folder`, which may be a bare clone. */
export function worktreesOf(folder: string): string[] {
  const list = join(sharedGitFolderOf(folder), "worktrees");
  return (attempt(() => listFolder(list)) ?? []).flatMap((name) =>
    listedPath(join(list, name)) ?? []
  )
    .filter((path) => isFile(join(path, ".git")) && !isPartial(path));
}

/**
 * The checkout that the others are copies of, which is `checkout` itself unless that is a worktree.
 * Around a bare clone it is the worktree of the default branch, and null if there is none.
 */
export function mainCheckoutOf(checkout: string): string | null {
  const repository = repositoryOf(checkout);
  if (!isBare(repository)) return exists(join(repository, ".git")) ? repository : null;
  const branch = branchIn(sharedGitFolderOf(checkout));
  return branch && (worktreesOf(checkout).find((it) => branchOf(it) === branch) ?? null);
}

/**
 * The other checkout that a worktree takes its config and trust from. Its repository must list the
 * worktree, since anybody can write a `.git` file that points there.
 */
export function parentCheckoutOf(checkout: string): string | null {
  if (!isWorktree(checkout)) return null;
  const main = mainCheckoutOf(checkout);
  return main && main !== checkout && worktreesOf(main).includes(checkout) ? main : null;
}
