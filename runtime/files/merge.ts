// Copies one folder of state into another, in such a way that it can be cut short and run again.
import { basename, dirname } from "../path.ts";
import { joinBytes } from "../text/decode.ts";
import { sameBytes } from "./bytes.ts";
import { readBytesOrNull, readLinkOrNull, statOrNull } from "./read.ts";
import { ensureFolder, writeFile } from "./store.ts";
import { below, walkTree } from "./walk.ts";

/** These only grow, so each side may hold entries that the other lacks. */
const APPENDED_FILES = ["log", "history"];

function mergeEntries(older: Uint8Array, newer: Uint8Array): Uint8Array {
  const [olderText, newerText] = [older, newer].map((bytes) => new TextDecoder().decode(bytes));
  if (newerText.includes(olderText)) return newer;
  return olderText.includes(newerText) ? older : joinBytes([older, newer]);
}

function mergeFile(source: string, target: string): void {
  const [info, content] = [statOrNull(source), readBytesOrNull(source)];
  if (!info?.mtime || !content) return;
  const existing = readBytesOrNull(target);
  const existingTime = statOrNull(target)?.mtime ?? info.mtime;
  const isNewer = info.mtime >= existingTime;
  let merged = content;
  if (existing) {
    const [older, newer] = isNewer ? [existing, content] : [content, existing];
    merged = APPENDED_FILES.includes(basename(source)) ? mergeEntries(older, newer) : newer;
    if (sameBytes(merged, existing)) return;
  }
  writeFile(target, merged, {
    volatile: true,
    executable: ((info.mode ?? 0) & 0o100) !== 0,
    modifiedAt: isNewer ? info.mtime : existingTime,
  });
}

/** Of a file that both have, the newer one stays. Logs and histories keep the entries of both. */
export function mergeFolder(from: string, to: string): void {
  for (const { relative, entry } of walkTree(from)) {
    const [source, target] = [below(from, relative), below(to, relative)];
    if (entry.isDirectory) ensureFolder(target);
    else if (entry.isFile) mergeFile(source, target);
    else if (entry.isSymlink && !readLinkOrNull(target) && !statOrNull(target)) {
      ensureFolder(dirname(target));
      Deno.symlinkSync(Deno.readLinkSync(source), target);
    }
  }
}
