import { isFolder } from "../../runtime/files/read.ts";
import { below, readEntries, walk } from "../../runtime/files/walk.ts";
import { join } from "../../runtime/path.ts";
import { hasEveryWord } from "./patterns.ts";

/** The folders of the home in which people keep their projects, where they exist. */
export function workspaceRoots(home: string): string[] {
  return ["projects", "src", "work"].map((name) => join(home, name)).filter(isFolder);
}

/** The projects whose name has every word. */
export function locateProjects(home: string, words: string[]): string[] {
  const matches = hasEveryWord(words);
  return workspaceRoots(home).flatMap((root) =>
    readEntries(root)
      .map(({ name }) => name)
      .sort()
      .filter((name) => !name.startsWith(".") && matches(name))
      .map((name) => join(root, name))
      .filter(isFolder)
  );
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
