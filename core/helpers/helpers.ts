// The module "dashboard". Its users see it through dashboard.d.ts.txt: change both together.
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { aliases, builtInRoots } from "../../runtime/layers/named-paths.ts";
import { Stop } from "../script-host/typescript/failure.ts";
import type { HelperContext, Helpers } from "../script-host/typescript/helper-names.ts";
import { Html, html, raw } from "../script-host/typescript/html.ts";
import { collectorResult } from "./collector-result.ts";
import { currentSkill, hookResults, lastHookResult } from "./from-env.ts";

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
  } satisfies Helpers;
}
