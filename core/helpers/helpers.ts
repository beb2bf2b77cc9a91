// The module "dashboard". Its users see it through ../dashboard.d.ts.txt: change both together.
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import type { JsonObject } from "../../runtime/json.ts";
import { aliases, builtInRoots } from "../../runtime/layers/named-paths.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { HtmxDetails } from "../ajax/htmx.ts";
import type { Upload } from "../ajax/request.ts";
import { Stop } from "../script-host/typescript/failure.ts";
import { Html, html, raw } from "../script-host/typescript/html.ts";
import { collectorResult } from "./collector-result.ts";
import { currentSkill, hookResults, lastHookResult } from "./from-env.ts";

export interface AjaxOptions {
  jvar?: string;
  file?: string;
  code?: string | (() => unknown);
  type?: string;
  singleton?: string;
  base_url?: string;
}

/** What differs between a page, a handler, a collector and a command. */
export interface HelperContext {
  runtime: Runtime;
  write(content: string | Uint8Array): void;
  params?: JsonObject;
  htmx?: HtmxDetails | null;
  request?: { method: string; contentType: string; body: string | null; uploads: Upload[] };
  stash?: JsonObject;
  Ajax?(options: AjaxOptions): string;
}

export type Helpers = ReturnType<typeof makeHelpers>;

function printable(value: unknown): string | Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (Array.isArray(value) && value.every((item) => item instanceof Html)) return value.join("");
  const isData = Array.isArray(value) || value?.constructor === Object;
  return isData ? JSON.stringify(value) : String(value ?? "");
}

function stop(message: unknown = ""): never {
  throw new Stop(String(message));
}

function ajaxOutsidePage(): never {
  throw new UserError("Ajax() binds a handler to a page, so it works only in a page's code.");
}

export function makeHelpers(context: HelperContext) {
  const { runtime, write } = context;
  return {
    print: (...values: unknown[]) => values.forEach((value) => write(printable(value))),
    html,
    raw,
    stop,
    params: context.params ?? {},
    htmx: context.htmx ?? null,
    request: context.request ?? null,
    stash: context.stash ?? {},
    Ajax: context.Ajax ?? ajaxOutsidePage,
    paths: () => ({ ...builtInRoots(runtime), ...aliases(runtime, "path_aliases") }),
    config: () => loadConfig(runtime),
    collector: (name: string) => collectorResult(runtime, name),
    skill: currentSkill(runtime),
    hookResults,
    lastHookResult,
  };
}
