// What a checkout's files tell us without running git.
import { exists, isFile, isFolder } from "../files/read.ts";
import { ancestors, join, resolve } from "../path.ts";
import { readText } from "../text/decode.ts";

/** The nearest folder, from `folder` up, that has a `.git` folder. */
export function findGitRoot(folder: string): string | null {
  return ancestors(folder).find((candidate) => isFolder(join(candidate, ".git"))) ?? null;
}

/** As `findGitRoot`, but worktrees and submodules count too, whose `.git` is a file. */
export function findCheckout(folder: string): string | null {
  return ancestors(folder).find((candidate) => exists(join(candidate, ".git"))) ?? null;
}

/** The folder that holds a checkout's `HEAD` and index. */
export function gitFolderOf(checkout: string): string {
  const entry = join(checkout, ".git");
  const pointer = isFile(entry) ? readText(entry)?.match(/^gitdir: *(.+)/) : null;
  return pointer ? resolve(checkout, pointer[1].trim()) : entry;
}

/** The folder that holds the config and references, which a repository's worktrees share. */
export function sharedGitFolderOf(checkout: string): string {
  const gitFolder = gitFolderOf(checkout);
  return resolve(gitFolder, readText(join(gitFolder, "commondir"))?.trim() ?? ".");
}

export function hasRemote(checkout: string): boolean {
  const config = readText(join(sharedGitFolderOf(checkout), "config")) ?? "";
  return /^\s*\[remote[\s.]/im.test(config);
}
