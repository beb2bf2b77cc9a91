// The module "dashboard". Its users see it through dashboard.d.ts.txt: change both together.
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { tryJson } from "../../runtime/json.ts";
import { aliases, builtInRoots } from "../../runtime/layers/named-paths.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readOutput, readStatus } from "../collectors/store.ts";
import { Stop } from "../script-host/typescript/failure.ts";
import type { HelperContext, Helpers } from "../script-host/typescript/helper-names.ts";
import { Html, html, raw } from "../script-host/typescript/html.ts";
import { currentSkill, hookResults, lastHookResult } from "./from-env.ts";

function collectorResult(runtime: Runtime, name: string) {
  const status = readStatus(runtime, name);
  if (!status || status.last_exit_code === null) return null;
  const { stdout, stderr, last_run } = readOutput(runtime, name);
  return {
    exitCode: status.last_exit_code,
    timedOut: status.timed_out === 1,
    stdout,
    stderr,
    lastRun: last_run,
    json: tryJson(stdout) ?? null,
  };
}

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
