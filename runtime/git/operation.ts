// A merge, rebase or the like that is in progress, as the files of a git folder show it.
import { exists } from "../files/read.ts";
import { join } from "../path.ts";

export type Operation = "rebase" | "merge" | "cherry-pick" | "revert" | "bisect";

/** The first file that exists names the operation. */
export const OPERATION_FILES: [string, Operation][] = [
  ["rebase-merge", "rebase"],
  ["rebase-apply", "rebase"],
  ["MERGE_HEAD", "merge"],
  ["CHERRY_PICK_HEAD", "cherry-pick"],
  ["REVERT_HEAD", "revert"],
  ["BISECT_LOG", "bisect"],
];

export function operationIn(gitFolder: string): Operation | null {
  return OPERATION_FILES.find(([file]) => exists(join(gitFolder, file)))?.[1] ?? null;
}
