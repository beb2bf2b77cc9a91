// What `up` asks the service to run. It is plain data, worked out where the user stands.
import { userCodeEnv } from "../../runtime/env/export.ts";
import { UserError } from "../../runtime/errors.ts";
import { homeLayer } from "../../runtime/layers/locations.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { dirname, isInside } from "../../runtime/path.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { type Declared, requireDeclared } from "./sources.ts";
import { isServer, parsePort, processError, type ProcessSpec } from "./spec.ts";

export interface ProcessPlan extends Declared {
  /** The project's layered environment. */
  env: Env;
  /** The names to start, each after those that it depends on. */
  wanted: string[];
}

export function unknownProcess(name: string, known: string[]): UserError {
  return new UserError(
    `There is no process "${name}" here.`,
    `The processes are: ${listInWords(known)}.`,
  );
}

/** `names` and all that they depend on, in starting order. Throws for a circle. */
function inStartingOrder(specs: ProcessSpec[], names: string[]): string[] {
  const ordered = new Set<string>();
  function visit(name: string, path: string[]): void {
    if (ordered.has(name)) return;
    if (path.includes(name)) {
      const circle = [...path.slice(path.indexOf(name)), name].join(" → ");
      throw new UserError(
        `The processes depend on each other in a circle: ${circle}.`,
        'Remove one of those from "depends_on".',
      );
    }
    const spec = specs.find((it) => it.name === name);
    if (!spec && path.length === 0) throw unknownProcess(name, specs.map((it) => it.name));
    if (!spec) {
      throw processError(
        path.at(-1)!,
        `it depends on "${name}", which does not exist.`,
        'Fix its "depends_on".',
      );
    }
    for (const dependency of spec.dependsOn) visit(dependency, [...path, name]);
    ordered.add(name);
  }
  for (const name of names) visit(name, []);
  return [...ordered];
}

/** A `PORT` in the project's own env files belongs to its server, or else to its first process. */
function withPortFromEnvFiles(runtime: Runtime, specs: ProcessSpec[]): ProcessSpec[] {
  const isHomes = (file: string) =>
    dirname(file) === runtime.home || isInside(homeLayer(runtime), file);
  const value = runtime.envHistory.findLast(({ key, file }) => key === "PORT" && !isHomes(file))
    ?.value;
  if (!value) return specs;
  const main = specs.find(({ name }) => isServer(name)) ?? specs[0];
  return specs.map((spec) =>
    spec === main ? { ...spec, port: spec.port ?? parsePort(spec.name, value) } : spec
  );
}

/** With no names, the plan starts every process. */
export async function planProcesses(here: Runtime, names: string[]): Promise<ProcessPlan> {
  const { folder, source, specs } = await requireDeclared(here);
  // The same processes must get the same variables from any subfolder.
  const runtime = folder === here.cwd
    ? here
    : await loadRuntime({ cwd: folder, callerEnv: here.callerEnv });
  const wanted = inStartingOrder(specs, names.length > 0 ? names : specs.map(({ name }) => name));
  return {
    folder,
    source,
    specs: withPortFromEnvFiles(runtime, specs),
    env: userCodeEnv(runtime),
    wanted,
  };
}
