// A merge, rebase or the like that is in progress.
import { exists } from "../files/read.ts";
import { join } from "../path.ts";
import type { Env } from "../types.ts";
import { gitFolderOf } from "./checkout.ts";
import { gitOutput } from "./command.ts";

export type Operation = "rebase" | "am" | "merge" | "cherry-pick" | "revert" | "bisect";

/** The first file of a git folder that exists names the operation. */
export const OPERATION_FILES: [string, Operation][] = [
  ["rebase-merge", "rebase"],
  ["rebase-apply/applying", "am"],
  ["rebase-apply", "rebase"],
  ["MERGE_HEAD", "merge"],
  ["CHERRY_PICK_HEAD", "cherry-pick"],
  ["REVERT_HEAD", "revert"],
  ["BISECT_LOG", "bisect"],
];

/** These are no files where the references are in a reftable. */
const REFERENCES = ["CHERRY_PICK_HEAD", "REVERT_HEAD"];

/** `has` tells whether the git folder holds a name, for a caller that has listed it. */
export async function operationIn(
  checkout: string,
  env: Env,
  has = (name: string) => exists(join(gitFolderOf(checkout), name)),
): Promise<Operation | null> {
  // Both leave a message for the commit that is to come, which spares most checkouts the question.
  const mustAsk = has("reftable") && has("MERGE_MSG");
  for (const [name, operation] of OPERATION_FILES) {
    const isThere = mustAsk && REFERENCES.includes(name)
      ? await gitOutput(checkout, ["rev-parse", "--quiet", "--verify", name], env)
      : has(name);
    if (isThere) return operation;
  }
  return null;
}
