// The commits that exist only on this machine.
import { isFolder } from "../../runtime/files/read.ts";
import { below, readEntries } from "../../runtime/files/walk.ts";
import {
  branchOf,
  hasRemote,
  mainCheckoutOf,
  readGitFile,
  sharedGitFolderOf,
  worktreesOf,
} from "../../runtime/git/checkout.ts";
import type { Env } from "../../runtime/types.ts";
import { askGit } from "./ask.ts";
import type { GitStatus } from "./status.ts";

function packedBranches(shared: string) {
  return [
    ...(readGitFile(below(shared, "packed-refs")) ?? "").matchAll(/^(\w+) refs\/heads\/(.+)/gm),
  ];
}

/** Most checkouts have one branch, which is pushed, and knowing that saves them a second git. */
function hasOnlyBranch(shared: string, branch: string): boolean {
  const heads = below(shared, "refs/heads");
  return isFolder(heads) && readEntries(heads).every(({ name }) => name === branch) &&
    packedBranches(shared).every(([, , name]) => name === branch);
}

/**
 * `git clone --bare` keeps no record of what the remote has. The branches that came with it are
 * packed, and the reflog of one that has moved since begins with the commit that it came at.
 */
function clonedCommits(shared: string): string[] {
  return packedBranches(shared).flatMap(([, hash, name]) => {
    const first = readGitFile(below(shared, `logs/refs/heads/${name}`))?.match(/^\w+/)?.[0] ?? hash;
    return /^0+$/.test(first) ? [] : first;
  });
}

/** The arguments of `rev-list` that leave out what a remote has. */
function withoutPushed(path: string, shared: string): string[] {
  const isUntracked = hasRemote(path) &&
    !/^\s*fetch\s*=/im.test(readGitFile(below(shared, "config")) ?? "");
  return ["--not", "--remotes", ...isUntracked ? clonedCommits(shared) : [], "--"];
}

/** Each branch counts for one checkout: its worktree, or else the main one. */
function ownBranches(path: string): string[] {
  const worktrees = worktreesOf(path);
  const branch = branchOf(path);
  if ((mainCheckoutOf(path) ?? worktrees[0]) !== path) {
    return branch ? [`refs/heads/${branch}`] : [];
  }
  const others = worktrees.flatMap((it) => it === path ? [] : branchOf(it) ?? []);
  return [...others.map((name) => `--exclude=${name}`), "--branches"];
}

export async function countUnpushed(path: string, shared: string, status: GitStatus, env: Env) {
  if (status.ahead === 0 && hasOnlyBranch(shared, status.branch)) return 0;
  // In a rebase, HEAD and the branch each have commits that the other lacks.
  const commits = ["HEAD", ...ownBranches(path), ...withoutPushed(path, shared)];
  return Number(await askGit(path, ["rev-list", "--count", "--ignore-missing", ...commits], env));
}

/** The hashes of the newest commits of HEAD that no remote has. */
export async function unpushedCommits(path: string, count: number, env: Env): Promise<string[]> {
  const args = ["rev-list", `-${count}`, "HEAD", ...withoutPushed(path, sharedGitFolderOf(path))];
  return (await askGit(path, args, env)).split("\n").filter(Boolean);
}
