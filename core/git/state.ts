// One project's git state. It runs only the guarded git, which never fetches.
import { attempt, errorText, UserError } from "../../runtime/errors.ts";
import { exists, isFolder, listFolder, statOrNull } from "../../runtime/files/read.ts";
import { branchOf, gitFolderOf, repositoryOf } from "../../runtime/git/checkout.ts";
import { type Operation, operationIn } from "../../runtime/git/operation.ts";
import { join } from "../../runtime/path.ts";
import { DAY_MS } from "../../runtime/text/durations.ts";
import type { Env } from "../../runtime/types.ts";
import { type GitStatus, parseGitStatus, STATUS_ARGUMENTS } from "./status.ts";
import { askGit, type AskOptions } from "./ask.ts";
import { gitFoldersOf, headMovedAt, isComplete, stashesIn } from "./files.ts";
import { countUnpushed } from "./unpushed.ts";

export interface Commit {
  hash: string;
  subject: string;
  author: string;
  /** Epoch milliseconds, like every time here. */
  at: number;
}

export interface GitState {
  /** Null when HEAD is detached, or unknown. */
  branch: string | null;
  upstream: string | null;
  /** Changed and untracked files. Null when git could not say. */
  changed: number | null;
  conflicts: number;
  /** Null with no upstream. */
  ahead: number | null;
  behind: number | null;
  /** Commits that no remote has. The main checkout counts those of branches with no worktree too. */
  unpushed: number;
  stashes: number;
  operation: Operation | null;
  last_commit: Commit | null;
  /** When the commits of the last `ACTIVITY_DAYS` were made. Older ones may linger. */
  commit_times: number[];
  /** The latest commit, switch of branch, or edit that is not committed. */
  touched_at: number;
  /** For a worktree, the path of its repository. */
  repository: string | null;
  /** Why the rest is unknown. */
  error: string | null;
}

const UNKNOWN: GitState = {
  branch: null,
  upstream: null,
  changed: null,
  conflicts: 0,
  ahead: null,
  behind: null,
  unpushed: 0,
  stashes: 0,
  operation: null,
  last_commit: null,
  commit_times: [],
  touched_at: 0,
  repository: null,
  error: null,
};

export const ACTIVITY_DAYS = 14;

const MAX_ACTIVITY_COMMITS = 300;
/** About 5,000 files. Up to there, git's threads only compete with the other projects' gits. */
const MAX_SMALL_INDEX_BYTES = 500_000;
const MAX_FILES_TO_DATE = 50;
const MAX_SUBJECT_LENGTH = 200;

interface StatusOptions extends AskOptions {
  gitFolder?: string;
  /** False lists an untracked folder in place of its files. */
  everyFile?: boolean;
}

export async function readStatus(
  path: string,
  env: Env,
  { gitFolder = gitFolderOf(path), everyFile = true, ...options }: StatusOptions = {},
): Promise<GitStatus> {
  const isSmall = (statOrNull(join(gitFolder, "index"))?.size ?? 0) < MAX_SMALL_INDEX_BYTES;
  const settings = isSmall ? ["-c", "core.preloadIndex=false"] : [];
  const args = [...settings, ...STATUS_ARGUMENTS, ...everyFile ? ["--untracked-files=all"] : []];
  return parseGitStatus(await askGit(path, args, env, options));
}

/** The newest first. Fails before the first commit. */
export async function recentCommits(path: string, count: number, env: Env): Promise<Commit[]> {
  const format = ["-z", "--encoding=UTF-8", "--format=%H%n%ct%n%an%n%s"];
  const output = await askGit(path, ["log", `-${count}`, ...format, "HEAD", "--"], env);
  return output.split("\0").filter(Boolean).map((record) => {
    const [hash, seconds, author, subject = ""] = record.split("\n");
    const at = Number(seconds) * 1000;
    return { hash, subject: subject.slice(0, MAX_SUBJECT_LENGTH), author, at };
  });
}

type History = Pick<GitState, "last_commit" | "commit_times">;

async function readHistory(
  path: string,
  head: string,
  env: Env,
  known?: History,
): Promise<History> {
  if (head === "(initial)") return { last_commit: null, commit_times: [] };
  if (known?.last_commit?.hash === head) return known;
  const commits = await recentCommits(path, MAX_ACTIVITY_COMMITS, env);
  const since = Date.now() - ACTIVITY_DAYS * DAY_MS;
  return {
    last_commit: commits[0],
    commit_times: commits.flatMap(({ at }) => at > since ? at : []),
  };
}

function editedAt(path: string, files: string[]): number {
  const timeOf = (file: string) => statOrNull(join(path, file))?.mtime?.getTime() ?? 0;
  return Math.max(0, ...files.slice(0, MAX_FILES_TO_DATE).map(timeOf));
}

function incompleteError(gitFolder: string): UserError {
  const isForbidden = isFolder(gitFolder) && !attempt(() => listFolder(gitFolder));
  if (isForbidden) return new UserError("unreadable: you may not open its git folder");
  return new UserError("broken: its git folder is missing or incomplete");
}

async function readCheckout(path: string, env: Env, known?: History): Promise<GitState> {
  const folders = gitFoldersOf(path);
  if (!isComplete(folders)) throw incompleteError(folders.own);
  const { own: gitFolder, shared } = folders;
  const status = await readStatus(path, env, { gitFolder });
  const files = [...new Set([...status.changed, ...status.untracked])];
  const { last_commit, commit_times } = await readHistory(path, status.commit, env, known);
  return {
    branch: status.branch === "(detached)" ? branchOf(path) : status.branch,
    upstream: status.upstream,
    changed: files.length,
    conflicts: status.conflicted.length,
    ahead: status.ahead,
    behind: status.behind,
    unpushed: await countUnpushed(path, shared, status, env),
    stashes: status.stashes || stashesIn(folders),
    operation: await operationIn(path, env, folders.has),
    last_commit,
    commit_times,
    touched_at: Math.max(last_commit?.at ?? 0, headMovedAt(gitFolder), editedAt(path, files)),
    repository: shared === gitFolder ? null : repositoryOf(path),
    error: null,
  };
}

/** Never fails. `known` is the state as it was seen before, which saves a second git. */
export async function readGitState(path: string, env: Env, known?: History) {
  // A folder that is watched or has dev processes is listed even if it is no checkout.
  if (!exists(join(path, ".git"))) {
    return { ...UNKNOWN, error: isFolder(path) ? null : "missing: the folder is gone" };
  }
  return await readCheckout(path, env, known).catch((error): GitState => {
    return { ...UNKNOWN, error: errorText(error).split("\n")[0] };
  });
}
