// The one guarded way to call git.
import type { Env } from "../types.ts";

/**
 * A read-only git call that takes no lock, asks no question, and starts neither a hook nor a file
 * monitor from the repository's own config. Filters can still run for calls that read the work
 * tree, such as `status`.
 */
export function gitQuery(folder: string, args: string[], env: Env) {
  const guards = ["-c", "core.fsmonitor=false", "-c", "core.hooksPath=/dev/null"];
  // Inside a git hook these would point the call at another repository.
  const redirecting = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|\w+_PATHSPECS)$/;
  const inherited = Object.entries(env).filter(([key]) => !redirecting.test(key));
  return {
    argv: ["git", "--no-pager", "--no-optional-locks", ...guards, ...args],
    cwd: folder,
    env: { ...Object.fromEntries(inherited), GIT_TERMINAL_PROMPT: "0" },
    timeoutMs: 10_000,
  };
}
