// Adding and removing take several steps, and may be killed between any two. So a worktree is built
// and taken apart in a hidden folder, which it enters or leaves by one rename, and what is under way
// is written down first. Whoever next changes the repository's worktrees finishes it.
import { attempt } from "../../runtime/errors.ts";
import { takeTurn } from "../../runtime/files/locks.ts";
import { exists } from "../../runtime/files/read.ts";
import { PARTIAL_PREFIX, readStoredJson, remove, writeJson } from "../../runtime/files/store.ts";
import { listedPath } from "../../runtime/git/checkout.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import { ensureStateRoot, stateRootPath } from "../../runtime/state/roots.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import {
  CHANGING,
  commitOf,
  git,
  isCheckoutOf,
  type Repository,
  type Worktree,
} from "./repository.ts";

/** What the rest of the product does for a worktree. Each may be called twice. */
export interface Lifecycle {
  added(path: string): void | Promise<void>;
  /** Ends all that runs for it, while its files are still there. */
  stop(worktree: Worktree): Promise<void>;
  forget(path: string): void | Promise<void>;
}

export interface Change {
  kind: "add" | "remove";
  path: string;
  /** The hidden folder beside `path`. */
  partial: string;
  gitFolder: string;
  branch: string | null;
  /** If the worktree goes, so does its branch, provided that it is still at this commit. */
  disposableAt: string | null;
}

/** Writes a change down, does `work`, and finishes the change as far as that got. */
export type Perform = (change: Change, work: () => void | Promise<void>) => Promise<void>;

const MAX_REMOVAL_TRIES = 50;
const RETRY_MS = 100;

export function partialFolderFor(path: string): string {
  return join(dirname(path), PARTIAL_PREFIX + Math.random().toString(36).slice(2, 10));
}

/**
 * Where git builds a worktree. The names are used only once, since the git of a killed `add` may go
 * on, fail, and then delete what has them.
 */
export function buildingSite({ partial, gitFolder }: Change) {
  const name = basename(partial).slice(1);
  return { checkout: join(partial, name), gitFolder: join(dirname(gitFolder), name) };
}

/** The git of an `add` that was killed may still be writing there. */
async function removeBusy(folder: string): Promise<void> {
  for (let tries = 1; tries < MAX_REMOVAL_TRIES; tries++) {
    if (attempt(() => remove(folder)) !== undefined) return;
    await sleep(RETRY_MS);
  }
  remove(folder);
}

async function dispose(repository: Repository, change: Change, lifecycle: Lifecycle) {
  const { path, partial, gitFolder, branch, disposableAt } = change;
  const listed = listedPath(gitFolder);
  // Since a kill, git may have given the name to another worktree.
  const isOthers = listed !== null && dirname(listed) !== partial &&
    isCheckoutOf(gitFolder, listed);
  if (!isOthers) await removeBusy(gitFolder);
  await removeBusy(buildingSite(change).gitFolder);
  if (
    branch && disposableAt && await commitOf(repository, `refs/heads/${branch}`) === disposableAt
  ) {
    // Git refuses if it has been checked out elsewhere, and then it should stay.
    await git(repository, ["branch", "-D", "--", branch], CHANGING).catch(() => {});
  }
  if (change.kind === "remove" && !exists(join(path, ".git"))) await lifecycle.forget(path);
}

async function finish(repository: Repository, change: Change, lifecycle: Lifecycle) {
  const { kind, path, partial, gitFolder } = change;
  if (!isCheckoutOf(gitFolder, path)) await dispose(repository, change, lifecycle);
  else if (kind === "add") {
    if (listedPath(gitFolder) !== path) {
      Deno.writeTextFileSync(join(gitFolder, "gitdir"), `${join(path, ".git")}\n`);
    }
    await lifecycle.added(path);
  }
  await removeBusy(partial);
}

/** One at a time for each repository. `work` is told of a change that was left unfinished. */
export async function changeWorktrees<T>(
  runtime: Runtime,
  repository: Repository,
  lifecycle: Lifecycle,
  work: (perform: Perform, interrupted: Change | null) => Promise<T>,
): Promise<T> {
  ensureStateRoot(runtime);
  const journal = join(stateRootPath(runtime), "worktrees", md5Hex(repository.shared));
  async function conclude(change: Change): Promise<void> {
    try {
      await finish(repository, change, lifecycle);
    } finally {
      // A folder that cannot be deleted is reported once, and does not block every later change.
      remove(journal);
    }
  }
  using _turn = await takeTurn(`${journal}.lock`);
  try {
    const interrupted = readStoredJson(journal) as Change | null;
    if (interrupted) await conclude(interrupted);
    return await work(async (change, steps) => {
      writeJson(journal, change, { volatile: true });
      try {
        await steps();
      } finally {
        await conclude(change);
      }
    }, interrupted);
  } finally {
    remove(`${journal}.lock`);
  }
}
