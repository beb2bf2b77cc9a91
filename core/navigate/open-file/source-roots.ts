import { isFile, realPath } from "../../../runtime/files/read.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { workspaceRoots } from "../locate.ts";

/** Where modules and classes are looked for first. */
export function sourceRoots({ cwd, gitRoot, home }: Runtime): string[] {
  return [...new Set([cwd, gitRoot ?? cwd, ...workspaceRoots(home)])];
}

/** Those of `paths` that are files, each once however many links lead to it. */
export function distinctFiles(paths: string[]): string[] {
  const byTarget = Map.groupBy(paths.filter(isFile), realPath);
  return Array.from(byTarget.values(), ([first]) => first);
}
