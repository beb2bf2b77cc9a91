import { isFile, realPath } from "../../../runtime/files/read.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { projectRoots } from "../../projects/find.ts";

/** Where modules and classes are looked for first. */
export function sourceRoots(runtime: Runtime): string[] {
  const { cwd, gitRoot } = runtime;
  return [...new Set([cwd, gitRoot ?? cwd, ...projectRoots(runtime)])];
}

/** Those of `paths` that are files, each once however many links lead to it. */
export function distinctFiles(paths: string[]): string[] {
  const byTarget = Map.groupBy(paths.filter(isFile), realPath);
  return Array.from(byTarget.values(), ([first]) => first);
}
