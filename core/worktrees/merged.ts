// Whether the default branch has all that a worktree's branch has, however it got there.
import { branchOf } from "../../runtime/git/checkout.ts";
import { commitOf, git, headOf, type Repository, type Worktree } from "./repository.ts";

/** A `new` branch has had no commit yet, which is not the same as being done with. */
export type MergeState = "merged" | "new" | "open";

export interface Target {
  branch: string;
  /** Its commit here, and those of its remote branches, where a pull request lands first. */
  commits: string[];
}

const MAX_TRIAL_MERGES = 5;
const RAW_CHANGES = ["-r", "-z", "--raw", "--no-abbrev", "--no-renames"];

/** The remote's default branch, or else `main` or `master`, or else the main checkout's. */
export async function findTarget(repository: Repository): Promise<Target> {
  const format = "--format=%(refname) %(objectname) %(symref)";
  const listed = await git(repository, ["for-each-ref", format, "refs/heads", "refs/remotes"]);
  const references = listed.split("\n").map((line) => line.split(" "));
  const commitsOf = (branch: string) =>
    references.flatMap(([name, commit]) =>
      ["heads", "remotes/origin", "remotes/upstream"].some((it) => name === `refs/${it}/${branch}`)
        ? commit
        : []
    );
  const remoteHead = references.find(([name]) => name === "refs/remotes/origin/HEAD")?.[2];
  const branch = [
    remoteHead?.replace("refs/remotes/origin/", ""),
    "main",
    "master",
    branchOf(repository.main ?? repository.root),
  ].find((name) => name && commitsOf(name).length > 0) ?? "";
  return { branch, commits: [...new Set(commitsOf(branch))] };
}

/** Each path that raw output names, with the mode and content that it was given. */
function changesIn(raw: string): Map<string, string> {
  const records = raw.matchAll(/:\d+ (\d+) \w+ (\w+) \w+\0([^\0]*)\0/g);
  return new Map(Array.from(records, ([, mode, content, path]) => [path, `${mode} ${content}`]));
}

/**
 * Whether at some commit of `target`, merging `commit` would have changed nothing: so it is after a
 * squash or a rebase. Patch ids would be simpler, but they take two indentations for the same.
 */
async function isSquashed(repository: Repository, base: string, commit: string, target: string) {
  const wanted = changesIn(await git(repository, ["diff-tree", ...RAW_CHANGES, base, commit]));
  if (wanted.size === 0) return false;
  const log = await git(repository, [
    ...["log", "--reverse", "--first-parent", "-m", "--format=%x00%x00%H %T", ...RAW_CHANGES],
    ...[`${base}..${target}`, "--"],
  ]);
  const reached = new Map<string, string>();
  const candidates: string[][] = [];
  for (const entry of log.split(/\0\0(?=\w+ \w+\0)/).slice(1)) {
    const changes = [...changesIn(entry)].filter(([path]) => wanted.has(path));
    for (const [path, content] of changes) reached.set(path, content);
    if (changes.length === 0 || reached.size < wanted.size) continue;
    if ([...wanted].every(([path, content]) => reached.get(path) === content)) return true;
    candidates.push(entry.slice(0, entry.indexOf("\0")).split(" "));
  }
  // Others changed the same files meanwhile. Before 2.38 git cannot try a merge, and says no.
  const tried = [
    ...candidates.slice(0, MAX_TRIAL_MERGES),
    ...candidates.slice(MAX_TRIAL_MERGES).slice(-MAX_TRIAL_MERGES),
  ];
  for (const [candidate, tree] of tried) {
    const args = ["merge-tree", "--write-tree", candidate, commit];
    if ((await git(repository, args).catch(() => "")).trim() === tree) return true;
  }
  return false;
}

/** A branch that was only ever created, at a commit of the target's own line. */
async function isNew(
  repository: Repository,
  branch: string | null,
  commit: string,
  target: string,
) {
  const moves = branch
    ? await git(repository, ["log", "-g", "--format=%gs", `refs/heads/${branch}`, "--"])
    : "";
  if (/^(commit|cherry-pick|revert|am|rebase)/m.test(moves)) return false;
  const line = await git(repository, [
    "rev-list",
    "--first-parent",
    "--parents",
    `${commit}..${target}`,
    "--",
  ]);
  return line === "" || line.trim().split("\n").at(-1)?.split(" ")[1] === commit;
}

/** The state of a worktree's HEAD, and the commit that it holds for. */
export async function mergeStateOf(repository: Repository, worktree: Worktree, target: Target) {
  const commit = await commitOf(repository, headOf(repository, worktree));
  const answer = (state: MergeState) => ({ state, commit });
  if (commit === null || worktree.branch === target.branch) return answer("open");
  for (const tip of target.commits) {
    const base = (await git(repository, ["merge-base", commit, tip]).catch(() => "")).trim();
    if (base === commit) {
      return answer(await isNew(repository, worktree.branch, commit, tip) ? "new" : "merged");
    }
    if (base && await isSquashed(repository, base, commit, tip)) return answer("merged");
  }
  return answer("open");
}

/** By path. */
export async function mergeStates(repository: Repository, worktrees: Worktree[]) {
  const target = await findTarget(repository);
  const entries = worktrees.map(async (worktree) => {
    return [worktree.path, (await mergeStateOf(repository, worktree, target)).state] as const;
  });
  return new Map(await Promise.all(entries));
}
