// A collector's state as a badge, and what `collector why` knows about it.
import { type Verdict, verdictOf } from "../../core/collectors/summary.ts";
import { explainCollector } from "../../core/snapshot/collectors.ts";
import { explain } from "../../runtime/errors.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { spanInWords } from "../../runtime/text/durations.ts";
import type { WebContext } from "../context.ts";
import { hasAccess } from "../route.ts";

/** A `data-state` and the word for it. */
export function badgeOf(verdict: Verdict) {
  const word = verdictOf(verdict);
  return {
    state: verdict.state === "missing" ? "idle" : verdict.state,
    verdict: word === "ok" ? "OK" : word[0].toUpperCase() + word.slice(1),
  };
}

/** Null for a viewer, since it quotes the config, and while that config is broken. */
export async function whyModel(c: WebContext, name: string, runtime = c.get("runtime")) {
  if (!hasAccess(c, "helper")) return null;
  try {
    const why = await explainCollector(c.env.service.link, runtime, name);
    return {
      ...why,
      timeout: why.timeout_ms && spanInWords(why.timeout_ms),
      call: `dashboard collector why ${quoteForSh(name)}`,
    };
  } catch (error) {
    if (explain(error)) return null;
    throw error;
  }
}
