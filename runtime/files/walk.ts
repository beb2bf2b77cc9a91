// The one tree walker. Like `find`, it lists a link to a folder but does not go through it, so a
// loop of links cannot trap it.
import { sep } from "../path.ts";
import { isAbsence, statOrNull } from "./read.ts";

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

export interface TreeOptions {
  /** Leaves out the entries, and all below them, for which it is false. */
  wanted?(relative: string, entry: Deno.DirEntry): boolean;
  /** Called for a folder that cannot be read, in place of throwing. */
  onError?(error: unknown): void;
}

/**
 * Everything below `root`, shallowest first, with `/` between the names. A folder is read only
 * after it has been yielded, and one that is absent counts as empty.
 */
export function* walkTree(root: string, { wanted, onError }: TreeOptions = {}) {
  const pending = [""];
  for (const prefix of pending) {
    let entries: Deno.DirEntry[] = [];
    try {
      entries = Array.from(Deno.readDirSync(below(root, prefix)));
    } catch (error) {
      if (isAbsence(error)) continue;
      if (!onError) throw error;
      onError(error);
    }
    for (const entry of entries) {
      const relative = prefix + entry.name;
      if (wanted && !wanted(relative, entry)) continue;
      yield { relative, entry };
      if (entry.isDirectory) pending.push(`${relative}/`);
    }
  }
}

/** The regular files below `root`, sorted. */
export function listFiles(root: string, options?: TreeOptions): string[] {
  const files = walkTree(root, options).filter(({ entry }) => entry.isFile);
  return files.map(({ relative }) => relative).toArray().sort();
}

/** For searches: leaves out broken links, devices and whatever cannot be read. */
export function* walk(root: string, { all, words = [] }: WalkOptions = {}): Generator<TreeEntry> {
  const skipped = all ? [] : SKIPPED.filter((name) => !words.some((word) => word.includes(name)));
  const options: TreeOptions = { wanted: (_, { name }) => !skipped.includes(name), onError() {} };
  for (const { relative, entry } of walkTree(root, options)) {
    const kind = entry.isSymlink ? statOrNull(below(root, relative)) : entry;
    if (!kind?.isFile && !kind?.isDirectory) continue;
    yield { name: entry.name, relative, isFolder: kind.isDirectory };
  }
}
