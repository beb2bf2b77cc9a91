// Keeps the facts where every shell finds them, a new one too. A file has two lines for each set,
// the newest first: the shell's key, and the assignments that load it.
import { type FactsRequest, shellFacts } from "../../core/prompt/facts.ts";
import { buildId } from "../../runtime/executable/assets.ts";
import { readOwnTextOrNull } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { join } from "../../runtime/path.ts";
import { checkoutLinksFolder, linkedCheckoutFolder } from "../../runtime/state/checkouts.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { printable } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import { settingLines, type ShellSettings } from "./syntax.ts";

export const FACTS_FILE_NAME = ".prompt-facts";
const MAX_SETS = 16;

/** A shell's key starts with the build that printed its code. */
export function isOfThisBuild(key: string): boolean {
  return key.startsWith(`${buildId()} `);
}

/** Facts that name a checkout are kept with it. The others serve every plain folder and checkout. */
function factsFile(runtime: Runtime, key: string): string {
  const checkout = findCheckout(runtime.cwd);
  const isOwn = checkout && (runtime.watchedProject || key.includes(`${checkout}/`));
  const folder = isOwn ? linkedCheckoutFolder(runtime, checkout) : checkoutLinksFolder(runtime);
  return join(folder, FACTS_FILE_NAME);
}

export function storeFacts(runtime: Runtime, request: FactsRequest, more: ShellSettings): void {
  const { shell, key } = request;
  const facts = shellFacts(runtime, request);
  if (!facts) return;
  // Sets with one key that differ in these can each be right for some shell.
  const variant = md5Hex([facts.project, facts.tmux_answer, facts.docker, facts.path].join("\n"));
  const all = { variant, ...facts, ...more, checkouts: checkoutLinksFolder(runtime) };
  const assignments = settingLines(shell, all);
  const isPlain = (text: string) => printable(text) === text;
  if (![...key.split("\t"), ...assignments].every(isPlain)) return;

  const file = factsFile(runtime, key);
  const others = (readOwnTextOrNull(file)?.match(/[^\n]+\n[^\n]+\n/g) ?? [])
    .filter((set) => isOfThisBuild(set) && !set.startsWith(`${key}\n${assignments[0]};`));
  const sets = [`${key}\n${assignments.join("; ")}\n`, ...others].slice(0, MAX_SETS);
  writeFile(file, sets.join(""), { volatile: true });
}
