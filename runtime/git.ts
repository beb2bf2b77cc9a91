// What can be learnt about a checkout from its files, and the one guarded way to call git.
import { exists, isFile, isFolder } from "./files.ts";
import { ancestors, join, resolve } from "./path.ts";
import { readText } from "./text.ts";
import type { Env } from "./types.ts";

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

export function hasRemote(checkout: string): boolean {
  const gitFolder = gitFolderOf(checkout);
  const shared = readText(join(gitFolder, "commondir"))?.trim() ?? ".";
  const config = readText(resolve(gitFolder, shared, "config")) ?? "";
  return /^\s*\[remote[\s.]/im.test(config);
}

/**
 * A read-only git call that takes no lock, asks no question, and starts neither a hook nor a file
 * monitor from the repository's own config. Filters can still run for calls that read the work
 * tree, such as `status`.
 */
export function gitQuery(folder: string, args: string[], env: Env) {
  const guards = ["-c", "core.fsmonitor=false", "-c", "core.hooksPath=/dev/null"];
  // Inside a git hook these would point the call at another repository.
  const redirecting = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|\w+_PATHSPECS)$/;
  const inherited = Object.entries(env).filter(([key]) => !redirecting.test(key));
  return {
    argv: ["git", "--no-pager", "--no-optional-locks", ...guards, ...args],
    cwd: folder,
    env: { ...Object.fromEntries(inherited), GIT_TERMINAL_PROMPT: "0" },
    timeoutMs: 10_000,
  };
}
