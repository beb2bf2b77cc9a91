// A repository and the worktrees that it lists, whoever made them.
import { UserError } from "../../runtime/errors.ts";
import { exists, listFolder, realPath } from "../../runtime/files/read.ts";
import { readEntries } from "../../runtime/files/walk.ts";
import {
  branchIn,
  findCheckout,
  findGitRoot,
  gitFolderOf,
  isBare,
  isPartial,
  listedPath,
  mainCheckoutOf,
  readGitFile,
  repositoryNameOf,
  repositoryOf,
  sharedGitFolderOf,
} from "../../runtime/git/checkout.ts";
import { ancestors, dirname, join } from "../../runtime/path.ts";
import { findSetsid } from "../../runtime/programs/groups.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { askGit, type AskOptions } from "../git/ask.ts";

export interface Repository {
  name: string;
  /** The main checkout, a bare clone, or the folder around one. */
  root: string;
  /** Null around a bare clone whose default branch has no worktree. */
  main: string | null;
  /** The git folder that its checkouts share. */
  shared: string;
  /** The checkout that it was opened from, whose HEAD a new branch starts at. */
  current: string;
  env: Env;
}

export interface Worktree {
  path: string;
  /** Null when HEAD is detached. */
  branch: string | null;
  /** Its own folder in the shared one, which holds its HEAD and index. */
  gitFolder: string;
  /** Its folder was deleted by other means. */
  isMissing: boolean;
}

/** A checkout of a large repository takes long, and its user is waiting for it, not for a prompt. */
const GIT_TIMEOUT_MS = 600_000;
const MAX_OUTPUT_BYTES = 256 << 20;

export function openRepository({ callerEnv, cwd: folder }: Runtime): Repository {
  const bare = ancestors(folder).find(isBare);
  const inner = findGitRoot(folder) ?? findCheckout(folder);
  const current = inner && (!bare || inner.length > bare.length) ? inner : bare;
  if (!current) {
    throw new UserError(`${folder} is not in a git repository.`, "Go to a project first.");
  }
  return {
    name: repositoryNameOf(current),
    root: repositoryOf(current),
    main: mainCheckoutOf(current),
    shared: realPath(sharedGitFolderOf(current)),
    current,
    env: callerEnv,
  };
}

export function gitIn(folder: string, args: string[], env: Env, options?: AskOptions) {
  return askGit(folder, args, env, {
    timeoutMs: GIT_TIMEOUT_MS,
    captureLimit: MAX_OUTPUT_BYTES,
    failure: `git failed in ${folder}`,
    ...options,
  });
}

/** Runs where no `remove` can take the folder away. */
export function git({ main, root, env }: Repository, args: string[], options?: AskOptions) {
  return gitIn(main ?? root, args, env, options);
}

/** In a group of its own, git outlives a kill of ours, and so leaves no lock file behind. */
export const CHANGING = { foreground: false, setsid: findSetsid() };

/** The commit that `name` stands for, or null. */
export async function commitOf(repository: Repository, name: string): Promise<string | null> {
  const args = ["rev-parse", "--quiet", "--verify", `${name}^{commit}`];
  return (await git(repository, args).catch(() => "")).trim() || null;
}

/** What the other checkouts call a worktree's HEAD. */
export function headOf({ shared }: Repository, { gitFolder }: Pick<Worktree, "gitFolder">): string {
  return `${gitFolder.slice(shared.length + 1).replaceAll("\\", "/")}/HEAD`;
}

/** Whether `folder` is the checkout that belongs to `gitFolder`. */
export function isCheckoutOf(gitFolder: string, folder: string): boolean {
  return realPath(gitFolderOf(folder)) === gitFolder;
}

/** Git does not notice a plain `mv`, and takes the folder for deleted. */
function renamedFolder(gitFolder: string, listed: string): string | undefined {
  const parent = dirname(listed);
  return readEntries(parent).map(({ name }) => join(parent, name))
    .find((folder) => isCheckoutOf(gitFolder, folder));
}

async function branchFor(repository: Repository, gitFolder: string): Promise<string | null> {
  const branch = branchIn(gitFolder);
  if (branch || !exists(join(repository.shared, "reftable"))) return branch;
  const args = ["symbolic-ref", "--quiet", headOf(repository, { gitFolder })];
  return (await git(repository, args).catch(() => "")).match(/^refs\/heads\/(.+)/)?.[1] ?? null;
}

/** All but the main checkout. */
export async function listWorktrees(repository: Repository): Promise<Worktree[]> {
  const list = join(repository.shared, "worktrees");
  const worktrees = await Promise.all(
    listFolder(list).map(async (name) => {
      const gitFolder = join(list, name);
      const listed = listedPath(gitFolder);
      if (listed === null || listed === repository.main || isPartial(listed)) return [];
      const path = isCheckoutOf(gitFolder, listed) ? listed : renamedFolder(gitFolder, listed);
      const branch = await branchFor(repository, gitFolder);
      return [{ path: path ?? listed, branch, gitFolder, isMissing: !path }];
    }),
  );
  return worktrees.flat();
}

/** Why `git worktree lock` was run, which may be empty; null if it was not. */
export function lockReason({ gitFolder }: Worktree): string | null {
  return readGitFile(join(gitFolder, "locked"));
}
