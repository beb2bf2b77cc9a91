// What a project's `.git` folder tells us with no git. Any of its files may be odd or unreadable.
import { attempt } from "../../runtime/errors.ts";
import { exists, isFile, stampOf } from "../../runtime/files/read.ts";
import { below, readEntries } from "../../runtime/files/walk.ts";
import { gitFolderOf, readGitFile, sharedGitFolderOf } from "../../runtime/git/checkout.ts";

const REFLOG_TAIL_BYTES = 2048;

export interface GitFolders {
  /** Holds `HEAD` and the index. */
  own: string;
  /** Holds the config, which a repository's worktrees share. */
  shared: string;
  /** Whether `own` holds this relative path. */
  has(path: string): boolean;
}

/** One listing answers it all, and each look for a file that is not there would cost as much. */
export function gitFoldersOf(checkout: string): GitFolders {
  const own = gitFolderOf(checkout);
  const names = new Set(readEntries(own).map(({ name }) => name));
  return {
    own,
    shared: names.has("commondir") ? sharedGitFolderOf(checkout) : own,
    has: (path) => names.has(path) || (names.has(path.split("/")[0]) && exists(below(own, path))),
  };
}

/** Git's status counts them only since 2.35. */
export function stashesIn({ shared }: GitFolders): number {
  return readGitFile(below(shared, "logs/refs/stash"))?.match(/^./gm)?.length ?? 0;
}

/** Git would wait for ever on a pipe in the place of one of these. */
export function isComplete({ own, shared }: GitFolders): boolean {
  return isFile(below(own, "HEAD")) && isFile(below(shared, "config"));
}

/** Changes when git adds, commits, switches, stashes or fetches, but not when a file is edited. */
export function gitStampOf(checkout: string): string {
  return stampOf(attempt(() => gitFolderOf(checkout)) ?? checkout);
}

function readTail(path: string): string {
  using file = Deno.openSync(path);
  const tail = new Uint8Array(REFLOG_TAIL_BYTES);
  file.seekSync(Math.max(0, file.statSync().size - tail.length), Deno.SeekMode.Start);
  return new TextDecoder().decode(tail.subarray(0, file.readSync(tail) ?? 0));
}

/** When HEAD last moved, in epoch milliseconds; 0 if unknown. `git gc` resets the file's own time. */
export function headMovedAt(gitFolder: string): number {
  const reflog = below(gitFolder, "logs/HEAD");
  const tail = isFile(reflog) ? attempt(() => readTail(reflog)) ?? "" : "";
  return Number(tail.match(/> (\d+) [-+]\d{4}(?:\t.*)?\n$/)?.[1] ?? 0) * 1000;
}
