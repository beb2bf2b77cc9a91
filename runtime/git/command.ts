// The one way to run git. A repository's own config can name programs, and none of them may run.
import { UserError } from "../errors.ts";
import { join } from "../path.ts";
import { findProgram } from "../programs/find.ts";
import type { RunOptions, RunResult } from "../programs/run.ts";
import { readText } from "../text/decode.ts";
import type { Env } from "../types.ts";
import { findCheckout, gitFolderOf, sharedGitFolderOf } from "./checkout.ts";

export interface GitOptions extends Omit<RunOptions, "argv" | "cwd" | "env"> {
  /** For a clone or fetch that the user asked for. It may ask for a password if `foreground`. */
  network?: boolean;
}

const GIT_TIMEOUT_MS = 10_000;
const NETWORK_TIMEOUT_MS = 3_600_000;

const SETTINGS = ["core.fsmonitor=false", "core.hooksPath=/dev/null", "log.showSignature=false"];

/** A partial clone would fetch what it lacks, through whatever transport its config names. */
const OFFLINE = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none", GIT_TERMINAL_PROMPT: "0" };

/** Inside a git hook, these would point the call at another repository. */
const REDIRECTING = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|\w+_PATHSPECS)$/;

/** These use no filter of the repository that they run in. */
const FILTERLESS_COMMANDS = [
  "config",
  "rev-parse",
  "symbolic-ref",
  "for-each-ref",
  "ls-remote",
  "clone",
];

/** An include can bring in a filter, and Git LFS runs the programs in its extension settings. */
const MAY_NAME_FILTER = /\[\s*(filter|include|lfs\s*[".]\s*(extension|customtransfer))/i;

/** The arguments that come before every command. */
const GUARD_ARGUMENTS = [
  "--no-pager",
  "--no-optional-locks",
  ...SETTINGS.flatMap((setting) => ["-c", setting]),
];

/** For the prompt's shell code, which runs git itself where no config may name a filter. */
export const GIT_GUARDS = { GUARD_ARGUMENTS, OFFLINE, REDIRECTING, MAY_NAME_FILTER };

async function run(folder: string, args: string[], env: Env, options: GitOptions) {
  const { runProgram } = await import("../programs/run.ts");
  const { network, foreground } = options;
  const inherited = Object.fromEntries(
    Object.entries(env).filter(([key]) => !REDIRECTING.test(key)),
  );
  const mayAsk = foreground && Deno.stderr.isTerminal();
  const guards = network
    ? { GIT_TERMINAL_PROMPT: mayAsk ? env.GIT_TERMINAL_PROMPT ?? "1" : "0" }
    : OFFLINE;
  return await runProgram({
    ...options,
    timeoutMs: options.timeoutMs ?? (network ? NETWORK_TIMEOUT_MS : GIT_TIMEOUT_MS),
    argv: [findProgram("git", env) ?? "git", ...GUARD_ARGUMENTS, ...args],
    cwd: folder,
    env: { ...inherited, ...guards },
  });
}

/** Reading the files saves a second git for nearly every repository. */
function mayHaveOwnFilters(folder: string): boolean {
  const checkout = findCheckout(folder);
  if (!checkout) return false;
  const config = readText(join(sharedGitFolderOf(checkout), "config"));
  // With no config there, git may go on to a repository further up.
  if (config === null) return true;
  const ofWorktree = readText(join(gitFolderOf(checkout), "config.worktree")) ?? "";
  return MAY_NAME_FILTER.test(config + ofWorktree) || config.includes("\0");
}

/** The arguments that switch off every filter that git would use in `folder`. */
async function filterOverrides(folder: string, env: Env, options: GitOptions): Promise<string[]> {
  const { timeoutMs, signal } = options;
  const query = ["config", "--name-only", "-z", "--get-regexp", "^filter\\."];
  const { stdout, timedOut, truncated } = await run(folder, query, env, { timeoutMs, signal });
  const keys = stdout.split("\0").filter(Boolean);
  if (timedOut || truncated || keys.some((key) => /[^ -<>-~]/.test(key))) {
    throw new UserError(`git was not run in ${folder}: its filters cannot be switched off.`);
  }
  return keys.flatMap((key) => ["-c", `${key}=`]);
}

/**
 * Runs git with a deadline, with no optional lock, and with no filter, file monitor, hook or pager
 * from the repository. Throws a `UserError` if git cannot be started, or not safely.
 */
export async function runGit(
  folder: string,
  args: string[],
  env: Env,
  options: GitOptions = {},
): Promise<RunResult> {
  const mayFilter = !FILTERLESS_COMMANDS.includes(args[0]) && mayHaveOwnFilters(folder);
  const overrides = mayFilter ? await filterOverrides(folder, env, options) : [];
  return await run(folder, [...overrides, ...args], env, options);
}

/** What git prints, without its last line feed; null if it fails or is not installed. */
export async function gitOutput(
  folder: string,
  args: string[],
  env: Env,
  options?: GitOptions,
): Promise<string | null> {
  const result = await runGit(folder, args, env, options).catch(() => null);
  return result?.code === 0 && !result.truncated ? result.stdout.replace(/\n+$/, "") : null;
}
