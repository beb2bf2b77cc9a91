import { gitQuery } from "../runtime/git/command.ts";
import { runProgram } from "../runtime/programs/run.ts";
import type { Env } from "../runtime/types.ts";

/** What git prints, or null when it fails or is not installed. */
export async function askGit(folder: string, args: string[], env: Env): Promise<string | null> {
  // Naming the repository stops git from answering for one further up, such as the user's dotfiles.
  const query = gitQuery(folder, ["--git-dir=.git", ...args], env);
  const result = await runProgram(query).catch(() => null);
  return result?.code === 0 ? result.stdout.trim() : null;
}

/** Runs git for as long as it takes, on our terminal, where it may ask for a password. */
export function runGit(folder: string, args: string[], env: Env) {
  const query = gitQuery(folder, args, env);
  const mayAsk = Deno.stderr.isTerminal() ? env.GIT_TERMINAL_PROMPT ?? "1" : "0";
  return runProgram({
    ...query,
    env: { ...query.env, GIT_TERMINAL_PROMPT: mayAsk },
    timeoutMs: undefined,
    foreground: true,
  });
}
