// What a project's `.git` folder tells us with no git. Any of its files may be odd or unreadable.
import { attempt } from "../../runtime/errors.ts";
import { isFile, realPath } from "../../runtime/files/read.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";

const REFLOG_TAIL_BYTES = 2048;

/** Null unless it is a regular file: reading a pipe would never end. */
export function readSmallFile(path: string): string | null {
  return isFile(path) ? attempt(() => readText(path))?.trim() ?? null : null;
}

/** During a rebase, HEAD is detached from the branch that is being rebased. */
export function rebasedBranch(gitFolder: string): string | null {
  const head = readSmallFile(join(gitFolder, "rebase-merge", "head-name")) ??
    readSmallFile(join(gitFolder, "rebase-apply", "head-name"));
  return head?.match(/^refs\/heads\/(.+)/)?.[1] ?? null;
}

/** The main checkout of a worktree, or its bare repository. */
export function repositoryOf(sharedGitFolder: string): string {
  const folder = realPath(sharedGitFolder);
  return basename(folder) === ".git" ? dirname(folder) : folder;
}

function readTail(path: string): string {
  using file = Deno.openSync(path);
  const tail = new Uint8Array(REFLOG_TAIL_BYTES);
  file.seekSync(Math.max(0, file.statSync().size - tail.length), Deno.SeekMode.Start);
  return new TextDecoder().decode(tail.subarray(0, file.readSync(tail) ?? 0));
}

/** When HEAD last moved, in epoch milliseconds; 0 if unknown. `git gc` resets the file's own time. */
export function headMovedAt(gitFolder: string): number {
  const reflog = join(gitFolder, "logs", "HEAD");
  const tail = isFile(reflog) ? attempt(() => readTail(reflog)) ?? "" : "";
  return Number(tail.match(/> (\d+) [-+]\d{4}(?:\t.*)?\n$/)?.[1] ?? 0) * 1000;
}
