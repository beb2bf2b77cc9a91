import { isFolder, realPath } from "../../runtime/files/read.ts";
import { below, readEntries, walk } from "../../runtime/files/walk.ts";
import { basename } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { findProjects, projectRoots } from "../projects/find.ts";
import { hasEveryWord } from "./patterns.ts";

/** The projects whose name has every word. A folder directly in a root counts even without git. */
export function locateProjects(runtime: Runtime, words: string[]): string[] {
  const matches = hasEveryWord(words);
  const projects = findProjects(runtime).filter(({ name }) => matches(name));
  const folders = projectRoots(runtime)
    .flatMap((root) => readEntries(root).map(({ name }) => below(root, name)))
    .filter((path) => !basename(path).startsWith(".") && matches(basename(path)) && isFolder(path));
  return [...new Set([...projects.map(({ path }) => path), ...folders.map(realPath)])].sort();
}

/** The files below `root` whose path has every word, sorted. Each starts with `root` as given. */
export function locateFiles(root: string, words: string[], all = false): string[] {
  const matches = hasEveryWord(words);
  const found: string[] = [];
  for (const entry of walk(root, { all, words })) {
    const path = below(root, entry.relative);
    if (!entry.isFolder && matches(path)) found.push(path);
  }
  return found.sort();
}
