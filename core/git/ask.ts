// Git's answer about one checkout, or its reason for having none.
import { UserError } from "../../runtime/errors.ts";
import { type GitOptions, runGit } from "../../runtime/git/command.ts";
import { dirname } from "../../runtime/path.ts";
import type { Env } from "../../runtime/types.ts";

const ANSWER_TIMEOUT_MS = 5000;

export interface AskOptions extends GitOptions {
  /** What an error starts with, before git's own reason. */
  failure?: string;
}

export async function askGit(path: string, args: string[], env: Env, options: AskOptions = {}) {
  const { timeoutMs = ANSWER_TIMEOUT_MS, failure = "unreadable" } = options;
  // Git would pass over a broken `.git`, and answer for a repository further up.
  // Its errors are recognised by their English words.
  const confined = { ...env, GIT_CEILING_DIRECTORIES: dirname(path), LC_ALL: "C" };
  // A process group costs a fork, which takes longer than most of these calls.
  const result = await runGit(path, args, confined, { foreground: true, ...options, timeoutMs });
  const { code, stdout, stderr, timedOut, truncated } = result;
  if (timedOut) throw new UserError(`too slow: git did not answer in ${timeoutMs / 1000} s`);
  if (truncated) throw new UserError(`${failure}: git lists too many files`);
  if (code === 0) return stdout;
  const reason = stderr.match(/^(?:fatal|error): (.*)/m)?.[1] ?? `git ended with ${code}`;
  throw new UserError(`${failure}: ${reason}`);
}
