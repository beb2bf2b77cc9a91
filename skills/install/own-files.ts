// The files that belong to an installed copy rather than to its source, and so outlive a reinstall.
// They are shared as hard links: both copies have them throughout, whatever their size, and
// a program that has one open goes on writing to the right place.
import { isFile, lstatOrNull } from "../../runtime/files/read.ts";
import { ensureFolder, PARTIAL_PREFIX, remove } from "../../runtime/files/store.ts";
import { ownValue } from "../../runtime/json.ts";
import { dirname, join } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Env } from "../../runtime/types.ts";
import { askGit } from "../git.ts";
import { type InstallRecord, readRecord } from "../record.ts";
import { copyEntry, statTree, type TreeEntry } from "../tree.ts";

export type Shipped = InstallRecord["shipped"];

/** The suffix for a skill's new config file, when the user's changed one is kept. */
export const NEWER_SUFFIX = ".new";

const NESTING = /^(skills\/[^/]+\/)*/;
const LEADS_TO_NESTED = /^skills(\/[^/]+)?$/;
const CONFIG = /^config(\/|$)/;
const ALWAYS_OWN = /^((state|logs|perl5)(\/|$)|\.disabled$)/;

function matches(pattern: RegExp, path: string): boolean {
  return pattern.test(path.replace(NESTING, ""));
}

export const isConfig = (path: string) => matches(CONFIG, path);

/** Whether this module looks after it. The rest of a skill is for edits.ts. */
export const isKeptApart = (path: string) => isConfig(path) || matches(ALWAYS_OWN, path);

/** The entries that match in a skill or in any skill nested in it. */
function entriesOf(root: string, pattern: RegExp): TreeEntry[] {
  const wanted = (path: string) => matches(pattern, path) || matches(LEADS_TO_NESTED, path);
  return [...statTree(root, wanted)].filter(({ path }) => matches(pattern, path));
}

export function hashOf(root: string, { path, info }: TreeEntry): string {
  if (info.isSymlink) return md5Hex(Deno.readLinkSync(join(root, path)));
  return info.isFile ? md5Hex(Deno.readFileSync(join(root, path))) : "";
}

/** The hash of everything in the config folders; a folder's is empty. */
export function configHashes(root: string): Shipped {
  const entries = entriesOf(root, CONFIG);
  return Object.fromEntries(entries.map((entry) => [entry.path, hashOf(root, entry)]));
}

export async function unchangedInGit(root: string, env: Env): Promise<Set<string>> {
  const list = async (...flags: string[]) =>
    (await askGit(root, ["ls-files", "-z", ...flags], env))?.split("\0") ?? [];
  return new Set(await list()).difference(new Set(await list("--modified")));
}

/** The config that a copy was installed with. With no record of it, git knows what is unchanged. */
export async function shippedConfig(root: string, env: Env): Promise<Shipped> {
  const record = readRecord(root);
  if (record) return record.shipped;
  const unchanged = await unchangedInGit(root, env);
  const main = join(root, "config", "config.json");
  if (isFile(main) && readLossyText(main)?.trim() === "{}") unchanged.add("config/config.json");
  return Object.fromEntries(
    Object.entries(configHashes(root)).filter(([path]) => unchanged.has(path)),
  );
}

export function ownEntries(root: string, shipped: Shipped): TreeEntry[] {
  const isChanged = (entry: TreeEntry) => hashOf(root, entry) !== ownValue(shipped, entry.path);
  return [...entriesOf(root, ALWAYS_OWN), ...entriesOf(root, CONFIG).filter(isChanged)];
}

function share(from: string, to: string, info: Deno.FileInfo): void {
  const existing = lstatOrNull(to);
  if (existing && existing.isDirectory !== info.isDirectory) remove(to);
  if (info.isDirectory) return copyEntry(from, to, info);
  const partial = join(ensureFolder(dirname(to)), PARTIAL_PREFIX + "link");
  remove(partial);
  try {
    if (info.isSymlink) copyEntry(from, partial, info);
    else Deno.linkSync(from, partial);
  } catch {
    // Not every file system has hard links, and a running skill may have just removed the file.
    if (lstatOrNull(from)) copyEntry(from, partial, info);
  }
  if (lstatOrNull(partial)) Deno.renameSync(partial, to);
}

export function shareEntries(from: string, to: string, entries: TreeEntry[]): void {
  for (const { path, info } of entries) share(join(from, path), join(to, path), info);
}

/** Links the files that were written in `from` after the two copies began to share theirs. */
export function shareNewer(from: string, to: string, entries: TreeEntry[]): void {
  const isNewer = ({ path, info }: TreeEntry) => {
    const other = lstatOrNull(join(to, path));
    return !other || Number(info.mtime) > Number(other.mtime);
  };
  shareEntries(from, to, entries.filter(isNewer));
}

/**
 * Rescues the files that programs have written into an unfinished copy by its real path. The
 * config that it shipped is dropped, even if changed, since the old code may not understand it.
 */
export function rescue(unfinished: string, old: string): void {
  const shipped = readRecord(unfinished)?.shipped ?? {};
  const unwanted = new Set(Object.keys(shipped).flatMap((path) => [path, path + NEWER_SUFFIX]));
  const entries = ownEntries(unfinished, shipped).filter(({ path }) => !unwanted.has(path));
  shareNewer(unfinished, old, entries);
}
