// The one way to run git. A repository's own config can name programs, and none of them may run,
// save the filters of a checkout that the user trusts.
import { attempt, UserError } from "../errors.ts";
import { homeFolder } from "../layers/home.ts";
import { isTrusted } from "../layers/trust.ts";
import { findProgram } from "../programs/find.ts";
import { type RunOptions, runProgram, type RunResult } from "../programs/run.ts";
import type { Env } from "../types.ts";
import {
  FIXED_SETTINGS,
  isHarmless,
  LIST_KEYS,
  mayNamePrograms,
  overridesFor,
  withGuardFlags,
} from "./guards.ts";

export interface GitOptions extends Omit<RunOptions, "argv" | "cwd" | "env"> {
  /** For a clone or fetch that the user asked for. It may ask for a password if `foreground`. */
  network?: boolean;
}

const GIT_TIMEOUT_MS = 10_000;
const NETWORK_TIMEOUT_MS = 3_600_000;
/** What git ends with when it does not know an option. */
const OLD_GIT_STATUS = 129;

/** A partial clone would fetch what it lacks, through whatever transport its config names. */
const OFFLINE = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none", GIT_TERMINAL_PROMPT: "0" };

/** Inside a git hook, these would point the call at another repository. */
const REDIRECTING = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|\w+_PATHSPECS)$/;

function asOptions(settings: string[]): string[] {
  return settings.flatMap((setting) => ["-c", setting]);
}

/** The arguments that come before every command. */
const GUARD_ARGUMENTS = [
  "--no-pager",
  "--no-optional-locks",
  ...asOptions(FIXED_SETTINGS),
];

/** Enough for `status`. An include can bring in a filter, and Git LFS runs its extensions. */
const MAY_NAME_FILTER = /\[\s*(filter|include|lfs\s*[".]\s*(extension|customtransfer))/i;

/** For the prompt's shell code, which runs git itself where no config may name a filter. */
export const GIT_GUARDS = { GUARD_ARGUMENTS, OFFLINE, REDIRECTING, MAY_NAME_FILTER };

async function run(folder: string, args: string[], env: Env, options: GitOptions) {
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

async function overrides(folder: string, env: Env, options: GitOptions): Promise<string[]> {
  if (!mayNamePrograms(folder)) return [];
  const { timeoutMs, signal, network = false } = options;
  const { code, stdout, stderr, truncated } = await run(folder, LIST_KEYS, env, {
    timeoutMs,
    signal,
  });
  if (code === 0 && !truncated) {
    const home = attempt(() => homeFolder(env));
    const trusted = !!home && await isTrusted(home, folder);
    return asOptions(overridesFor(folder, stdout, { network, trusted }));
  }
  throw new UserError(
    `git was not run in ${folder}: its config cannot be checked.`,
    code === OLD_GIT_STATUS ? "That takes git 2.26 or later." : stderr.trim(),
  );
}

/**
 * Runs git with a deadline, with no optional lock, and with no program from the repository's config.
 * Throws a `UserError` if git cannot be started, or not safely.
 */
export async function runGit(
  folder: string,
  args: string[],
  env: Env,
  options: GitOptions = {},
): Promise<RunResult> {
  const settings = isHarmless(args) ? [] : await overrides(folder, env, options);
  return await run(folder, [...settings, ...withGuardFlags(args)], env, options);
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
