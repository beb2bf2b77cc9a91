// Whole folders. Symbolic links are treated as the links that they are, and never followed.
import { lstatOrNull } from "../runtime/files/read.ts";
import { ensureFolder } from "../runtime/files/store.ts";
import { walkTree } from "../runtime/files/walk.ts";
import { join } from "../runtime/path.ts";

export interface TreeEntry {
  /** Relative to the top, with forward slashes. */
  path: string;
  info: Deno.FileInfo;
}

/** Everything below `top` that `wanted` admits, each folder before what it holds. */
export function* statTree(top: string, wanted?: (path: string) => boolean): Generator<TreeEntry> {
  for (const { relative: path } of walkTree(top, { wanted })) {
    const info = lstatOrNull(join(top, path));
    if (info) yield { path, info };
  }
}

/** Copies one file or link, or makes one folder. Sockets and pipes are skipped. */
export function copyEntry(from: string, to: string, info: Deno.FileInfo): void {
  if (info.isDirectory) ensureFolder(to);
  else if (info.isSymlink) Deno.symlinkSync(Deno.readLinkSync(from), to);
  else if (info.isFile) Deno.copyFileSync(from, to);
}

export function copyTree(from: string, to: string, wanted?: (path: string) => boolean): void {
  ensureFolder(to);
  for (const { path, info } of statTree(from, wanted)) {
    copyEntry(join(from, path), join(to, path), info);
  }
}

/** Makes a tree owner-only, as everything in a layer is. Executable files stay executable. */
export function makePrivate(top: string): void {
  if (Deno.build.os === "windows") return;
  Deno.chmodSync(top, 0o700);
  for (const { path, info } of statTree(top)) {
    if (info.isSymlink) continue;
    const isEnterable = info.isDirectory || ((info.mode ?? 0) & 0o111) !== 0;
    Deno.chmodSync(join(top, path), isEnterable ? 0o700 : 0o600);
  }
}
