// Removing worktrees without losing work.
import { messageOf, UserError } from "../../runtime/errors.ts";
import { exists, realPath } from "../../runtime/files/read.ts";
import { keepVersion } from "../../runtime/files/versions.ts";
import { branchOf, listedPath } from "../../runtime/git/checkout.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { basename } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Change, changeWorktrees, type Lifecycle, partialFolderFor } from "./journal.ts";
import { findTarget, mergeStateOf, mergeStates } from "./merged.ts";
import {
  commitOf,
  listWorktrees,
  lockReason,
  type Repository,
  type Worktree,
} from "./repository.ts";
import { findUnsaved } from "./unsaved.ts";

export interface Removed {
  path: string;
  branch: string | null;
  branch_deleted: boolean;
  /** The files that were edited there, which `dashboard versions` now has. */
  kept: string[];
}

/** By its branch, or else by its folder's name or path. */
function matching<T extends Pick<Worktree, "path" | "branch">>(
  runtime: Runtime,
  all: T[],
  word: string,
) {
  const path = realPath(userPath(runtime, word));
  const tests = [
    (it: T) => it.branch === word,
    (it: T) => basename(it.path) === word,
    (it: T) => word !== "" && it.path === path,
  ];
  return tests.map((test) => all.filter(test)).find((found) => found.length > 0) ?? [];
}

function notOne(runtime: Runtime, { main }: Repository, all: Worktree[], word: string): UserError {
  const found = matching(runtime, all, word).map(({ path }) => path);
  if (found.length > 1) {
    return new UserError(
      `Several worktrees are called "${word}".`,
      `Choose among ${listInWords(found)}.`,
    );
  }
  if (main && matching(runtime, [{ path: main, branch: branchOf(main) }], word).length > 0) {
    return new UserError(`${main} is the main checkout, which is never removed.`);
  }
  const names = all.map(({ branch, path }) => branch ?? basename(path));
  const choices = names.length > 0
    ? `Choose among ${listInWords(names)}.`
    : "This repository has none.";
  return new UserError(`There is no worktree of "${word}".`, choices);
}

/** The ignored files that were edited there. Fails if anything else would be lost. */
async function requireRemovable(repository: Repository, worktree: Worktree): Promise<string[]> {
  const name = worktree.branch ?? worktree.path;
  const reason = lockReason(worktree);
  if (reason !== null) {
    throw new UserError(
      `${name} was not removed: it is locked${reason && ` (${reason})`}.`,
      `To unlock it: git worktree unlock ${quoteForSh(worktree.path)}`,
    );
  }
  const { work, edited } = await findUnsaved(repository, worktree);
  if (work.length === 0) return edited;
  throw new UserError(
    `${name} was not removed: it has ${listInWords(work)}.`,
    `Commit, stash or delete that in ${worktree.path}, then try again.`,
  );
}

async function outcome(repository: Repository, change: Change, kept: string[]): Promise<Removed> {
  const { path, branch, disposableAt } = change;
  const isGone = branch && disposableAt && !await commitOf(repository, `refs/heads/${branch}`);
  return { path, branch, branch_deleted: Boolean(isGone), kept };
}

/** `word` is a branch or a folder. With `onlyMerged`, one that has had a commit since is refused. */
export function removeWorktree(
  runtime: Runtime,
  repository: Repository,
  { word, onlyMerged }: { word: string; onlyMerged?: boolean },
  lifecycle: Lifecycle,
): Promise<Removed> {
  return changeWorktrees(runtime, repository, lifecycle, async (perform, interrupted) => {
    const all = await listWorktrees(repository);
    const [worktree, other] = matching(runtime, all, word);
    if (!worktree && interrupted && matching(runtime, [interrupted], word).length > 0) {
      return await outcome(repository, interrupted, []);
    }
    if (!worktree || other) throw notOne(runtime, repository, all, word);
    const { path, branch, gitFolder } = worktree;
    const { state, commit } = await mergeStateOf(
      repository,
      worktree,
      await findTarget(repository),
    );
    if (onlyMerged && state !== "merged") {
      throw new UserError(`${branch ?? path} is no longer merged.`);
    }
    await requireRemovable(repository, worktree);
    await lifecycle.stop(worktree);
    const formerPath = listedPath(gitFolder) ?? path;
    if (formerPath !== path && !exists(formerPath)) await lifecycle.forget(formerPath);
    // A process may have written something on its way out, and an agent may still be at work.
    const latest = (await listWorktrees(repository)).find((it) => it.gitFolder === gitFolder);
    const kept = await requireRemovable(repository, latest ?? worktree);
    for (const file of kept) keepVersion(runtime, file);
    const partial = partialFolderFor(path);
    const disposableAt = state === "open" ? null : commit;
    const change: Change = { kind: "remove", path, partial, gitFolder, branch, disposableAt };
    await perform(change, () => {
      if (!worktree.isMissing) Deno.renameSync(path, partial);
    });
    return await outcome(repository, change, kept);
  });
}

export interface Merged extends Pick<Worktree, "path" | "branch"> {
  /** Why it has to stay; null if it can go. */
  refusal: string | null;
}

/** What `prune` offers. It also clears away what a killed `add` or `remove` has left. */
export function mergedWorktrees(runtime: Runtime, repository: Repository, lifecycle: Lifecycle) {
  return changeWorktrees(runtime, repository, lifecycle, async () => {
    const worktrees = await listWorktrees(repository);
    const states = await mergeStates(repository, worktrees);
    const merged: Merged[] = [];
    for (const worktree of worktrees.filter(({ path }) => states.get(path) === "merged")) {
      const refusal = await requireRemovable(repository, worktree)
        .then(() => null, (error) => messageOf(error).split("\n")[0]);
      merged.push({ path: worktree.path, branch: worktree.branch, refusal });
    }
    return merged;
  });
}
