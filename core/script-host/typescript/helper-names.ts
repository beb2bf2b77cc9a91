// All that the loader must know of the module "dashboard" without loading it.
import type { Helpers } from "../../helpers/helpers.ts";

export const HELPER_NAMES = [
  "Ajax",
  "collector",
  "config",
  "hookResults",
  "html",
  "htmx",
  "lastHookResult",
  "params",
  "paths",
  "print",
  "raw",
  "request",
  "skill",
  "stash",
  "stop",
] as const satisfies (keyof Helpers)[];

/** The global that holds the helpers of the code now running, or a promise of them. */
export const HELPERS_KEY = Symbol.for("dashboard.helpers");
export const HELPERS_EXPRESSION = `globalThis[Symbol.for("${HELPERS_KEY.description}")]`;
