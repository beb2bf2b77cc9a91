import { isFile, realPath } from "../../../runtime/files/read.ts";
import { below, type TreeEntry, walk } from "../../../runtime/files/walk.ts";
import { compareText } from "../../../runtime/text/words.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { projectRoots } from "../../projects/find.ts";
import { matchesEveryPattern, toPattern } from "../patterns.ts";

/** Where modules and classes are looked for first. */
export function sourceRoots(runtime: Runtime): string[] {
  const { cwd, gitRoot } = runtime;
  return [...new Set([cwd, gitRoot ?? cwd, ...projectRoots(runtime)])];
}

/** Those of `paths` that are files, each once however many links lead to it. */
export function distinctFiles(paths: string[]): string[] {
  const byTarget = Map.groupBy(paths.filter(isFile), realPath);
  return Array.from(byTarget.values(), ([first]) => first);
}

/** How well one word fits a file: 0 for its whole name, up to 5 for anywhere in its path. */
function ranker(word: string): (file: TreeEntry) => number {
  const anywhere = toPattern(word);
  const whole = new RegExp(`^(?:${anywhere.source})$`, "i");
  const prefix = new RegExp(`^(?:${anywhere.source})`, "i");
  return ({ name, relative }) => {
    if (whole.test(name)) return 0;
    if (whole.test(name.replace(/\.[^.]+$/, ""))) return 1;
    if (prefix.test(name)) return 2;
    if (anywhere.test(name)) return 3;
    return relative.split("/").some((folder) => whole.test(folder)) ? 4 : 5;
  };
}

/** The files below `scope` whose relative path matches every word, best first. */
export function searchFiles(scope: string, words: string[], all = false): string[] {
  const matches = matchesEveryPattern(words);
  const rankers = words.map(ranker);
  const found: { relative: string; rank: number }[] = [];
  for (const entry of walk(scope, { all, words })) {
    if (entry.isFolder || !matches(entry.relative)) continue;
    const rank = rankers.reduce((sum, rankOf) => sum + rankOf(entry), 0);
    found.push({ relative: entry.relative, rank });
  }
  return found
    .sort((a, b) => a.rank - b.rank || compareText(a.relative, b.relative))
    .map(({ relative }) => below(scope, relative));
}
