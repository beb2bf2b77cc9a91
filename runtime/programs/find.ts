import { isExecutable } from "../files/read.ts";
import { delimiter, isAbsolute, join } from "../path.ts";
import type { Env } from "../types.ts";

/** The entries of PATH in order, as written. */
export function searchPath(env: Env): string[] {
  return (env.PATH ?? env.Path ?? "").split(delimiter).filter(Boolean);
}

/** The file in `folder` that running `name` would start, if there is one. */
export function programIn(folder: string, name: string, env: Env): string | null {
  const isWindows = Deno.build.os === "windows";
  const endings = isWindows ? [...(env.PATHEXT ?? ".EXE;.CMD;.BAT").split(";"), ""] : [""];
  return endings.map((ending) => join(folder, name + ending)).find(isExecutable) ?? null;
}

/** Looks on PATH, but not in relative entries, which would trust whatever the current folder is. */
export function findProgram(name: string, env: Env): string | null {
  for (const folder of searchPath(env)) {
    const found = isAbsolute(folder) ? programIn(folder, name, env) : null;
    if (found) return found;
  }
  return null;
}
