// The one tree walker. Like `find`, it lists a link to a folder but does not go through it, so a
// loop of links cannot trap it.
import { sep } from "../path.ts";
import { statOrNull } from "./read.ts";

export interface TreeEntry {
  name: string;
  /** From the root, with `/` between the names on every system. */
  relative: string;
  /** True for a link to a folder too. */
  isFolder: boolean;
}

export interface WalkOptions {
  /** Goes into `.git` and `node_modules` too. */
  all?: boolean;
  /** The words being searched for: one that names a skipped folder asks for that folder. */
  words?: string[];
}

const SKIPPED = [".git", "node_modules"];

/** `relative` appended to `root` as it was written. Far cheaper than `join`, which normalises. */
export function below(root: string, relative: string): string {
  const native = sep === "/" ? relative : relative.replaceAll("/", sep);
  return root.endsWith(sep) ? root + native : root + sep + native;
}

/** A folder that cannot be read, or has just gone, counts as empty. */
export function readEntries(folder: string): Deno.DirEntry[] {
  try {
    return Array.from(Deno.readDirSync(folder));
  } catch {
    return [];
  }
}

/** The files and folders below `root`, shallowest first. Broken links and devices are left out. */
export function* walk(root: string, { all, words = [] }: WalkOptions = {}): Generator<TreeEntry> {
  const skipped = all ? [] : SKIPPED.filter((name) => !words.some((word) => word.includes(name)));
  const pending = [""];
  for (const prefix of pending) {
    for (const entry of readEntries(below(root, prefix))) {
      const { name } = entry;
      if (skipped.includes(name)) continue;
      const relative = prefix + name;
      const kind = entry.isSymlink ? statOrNull(below(root, relative)) : entry;
      if (kind?.isFile || kind?.isDirectory) yield { name, relative, isFolder: kind.isDirectory };
      if (entry.isDirectory) pending.push(`${relative}/`);
    }
  }
}
