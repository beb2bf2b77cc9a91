// What `collector why` knows, as the model of the view `collectors/why`.
import { explainCollector } from "../../core/snapshot/collectors.ts";
import { explain } from "../../runtime/errors.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { spanInWords } from "../../runtime/text/durations.ts";
import type { WebContext } from "../context.ts";
import { hasAccess } from "../route.ts";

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
