// Which built-in commands a user's own command may replace.
import { findCommandFile } from "../../runtime/hooks/command-files.ts";
import { inEveryLayer } from "../../runtime/layers/locations.ts";
import type { Runtime } from "../../runtime/types.ts";
import { BUILT_IN_WORDS, builtInName } from "./registry.ts";

/**
 * The commands of the Perl program, which no user's command could ever replace. Never add to this:
 * any other name may already be somebody's own command, and must go on running that.
 */
const RESERVED_WORDS = `
  action api auth collector complete config cpan csvq decode docker doctor encode file files help
  housekeeper indicator iniq init jq log logs of open-file page path paths pjp pjq propq ps1 ptomq
  pyq restart serve shell skill skills stop ticket tomq version which workspace xmlq yq
`.trim().split(/\s+/);

export function isReserved(word: string): boolean {
  return RESERVED_WORDS.includes(word);
}

/** The user's file that runs in place of the built-in command `word`, if there is one. */
export function replacementOf(runtime: Runtime, word: string): string | null {
  if (isReserved(word) || !builtInName(word)) return null;
  return findCommandFile(inEveryLayer(runtime, "cli"), word);
}

/** The proper name of the built-in command that `word` runs in this folder, if it runs one. */
export function activeBuiltIn(runtime: Runtime, word: string): string | undefined {
  return replacementOf(runtime, word) ? undefined : builtInName(word);
}

/** Every built-in command that a user's file replaces, with that file. */
export function replacedCommands(runtime: Runtime): { name: string; file: string }[] {
  return BUILT_IN_WORDS.flatMap((name) => {
    const file = replacementOf(runtime, name);
    return file ? [{ name, file }] : [];
  });
}
