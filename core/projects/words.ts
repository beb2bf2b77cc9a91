// A project's state in words, the same in the terminal and on the page.
import { counted } from "../../runtime/text/words.ts";
import type { GitState } from "../git/state.ts";

const SHORT_HASH = 7;

export function shortHash(hash: string): string {
  return hash.slice(0, SHORT_HASH);
}

export function branchInWords(
  { branch, last_commit }: Pick<GitState, "branch" | "last_commit">,
): string {
  return branch ?? (last_commit ? `detached at ${shortHash(last_commit.hash)}` : "");
}

/** `rebase in progress, 2 conflicts`; empty when nothing is unfinished. */
export function unfinishedInWords(
  { operation, conflicts }: Pick<GitState, "operation" | "conflicts">,
): string {
  const parts = [
    operation && `${operation} in progress`,
    conflicts && counted(conflicts, "conflict"),
  ];
  return parts.filter(Boolean).join(", ");
}

export function stashesInWords({ stashes }: Pick<GitState, "stashes">): string {
  return stashes > 0 ? `${stashes} ${stashes === 1 ? "stash" : "stashes"}` : "";
}
