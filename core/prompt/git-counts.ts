import { runGit } from "../../runtime/git/command.ts";
import { dirname } from "../../runtime/path.ts";
import type { Env } from "../../runtime/types.ts";
import { parseGitStatus, STATUS_ARGUMENTS } from "../git/status.ts";
import { COUNTS } from "./full-line.ts";

export interface GitAnswer {
  /** Null if git failed, or was ended. */
  counts: number[] | null;
  milliseconds: number;
  outputLength: number;
}

function countsIn(output: string): number[] {
  const { ahead, behind, staged, modified, untracked, conflicted, stashes } = parseGitStatus(
    output,
  );
  const counts = {
    ahead: ahead ?? 0,
    behind: behind ?? 0,
    staged: staged.length,
    modified: modified.length,
    untracked: untracked.length,
    conflicted: conflicted.length,
    stashed: stashes,
  };
  return COUNTS.map(({ name }) => counts[name]);
}

/** Never fails. */
export async function countChanges(checkout: string, env: Env, timeoutMs: number) {
  // Git would pass over a broken `.git`, and answer for a repository further up.
  const confined = { ...env, GIT_CEILING_DIRECTORIES: dirname(checkout) };
  const start = performance.now();
  const result = await runGit(checkout, STATUS_ARGUMENTS, confined, { timeoutMs })
    .catch(() => null);
  const milliseconds = performance.now() - start;
  const counts = result?.code === 0 && !result.truncated ? countsIn(result.stdout) : null;
  return { counts, milliseconds, outputLength: result?.stdout.length ?? 0 } satisfies GitAnswer;
}
