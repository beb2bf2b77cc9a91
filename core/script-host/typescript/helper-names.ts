// What a script host knows of the module "dashboard". core/helpers implements it.
import type { JsonObject } from "../../../runtime/json.ts";
import type { Runtime } from "../../../runtime/types.ts";
import type { HtmxDetails, RequestDetails } from "../request-types.ts";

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
] as const;

export type Helpers = Record<(typeof HELPER_NAMES)[number], unknown>;

export interface AjaxOptions {
  jvar?: string;
  file?: string;
  code?: string | (() => unknown);
  type?: string;
  singleton?: string;
  base_url?: string;
}

/** What differs between a page, a handler, a collector and a command. */
export interface HelperValues {
  params?: JsonObject;
  htmx?: HtmxDetails | null;
  request?: RequestDetails;
  stash?: JsonObject;
  Ajax?(options: AjaxOptions): string;
}

export interface HelperContext extends HelperValues {
  runtime: Runtime;
  write(content: string | Uint8Array): void;
}

/** The global that holds the helpers of the code now running, or a promise of them. */
export const HELPERS_KEY = Symbol.for("dashboard.helpers");
export const HELPERS_EXPRESSION = `globalThis[Symbol.for("${HELPERS_KEY.description}")]`;
