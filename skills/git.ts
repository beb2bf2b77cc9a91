import { gitOutput, runGit } from "../runtime/git/command.ts";
import type { Env } from "../runtime/types.ts";

/** What git prints, or null when it fails or is not installed. */
export function askGit(folder: string, args: string[], env: Env): Promise<string | null> {
  // Naming the repository stops git from answering for one further up, such as the user's dotfiles.
  return gitOutput(folder, ["--git-dir=.git", ...args], env);
}

/** Runs git on our terminal, where it may ask for a password. */
export function runGitOnTerminal(folder: string, args: string[], env: Env) {
  return runGit(folder, args, env, { network: true, foreground: true });
}
