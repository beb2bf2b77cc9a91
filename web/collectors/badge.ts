import { type Verdict, verdictOf } from "../../core/collectors/mod.ts";

/** A `data-state` and the word for it. */
export function badgeOf(verdict: Verdict) {
  const word = verdictOf(verdict);
  return {
    state: verdict.state === "missing" ? "idle" : verdict.state,
    verdict: word === "ok" ? "OK" : word[0].toUpperCase() + word.slice(1),
  };
}
