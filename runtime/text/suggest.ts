import { distance } from "fastest-levenshtein";
import { compareText } from "./words.ts";

/** The names that `typed` may have meant, best first: by prefix, then by edit distance. */
export function nearestNames(typed: string, names: Iterable<string>, most = 5): string[] {
  const tolerance = Math.max(2, Math.floor(typed.length / 3));
  return [...new Set(names)]
    .map((name) => ({ name, cost: name.startsWith(typed) ? 0 : distance(typed, name) }))
    .filter(({ cost }) => cost <= tolerance)
    .sort((a, b) => a.cost - b.cost || compareText(a.name, b.name))
    .slice(0, most)
    .map(({ name }) => name);
}

/** The question that offers the nearest name, if any is near. */
export function didYouMean(typed: string, names: Iterable<string>): string | undefined {
  const [nearest] = nearestNames(typed, names);
  return nearest ? `Did you mean ${nearest}?` : undefined;
}
