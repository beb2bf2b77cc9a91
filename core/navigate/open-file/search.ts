import { below, type TreeEntry, walk } from "../../../runtime/files/walk.ts";
import { compareText } from "../../../runtime/text/words.ts";
import { matchesEveryPattern, toPattern } from "../patterns.ts";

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
