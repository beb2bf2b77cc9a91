// Source files inside jars, wars and zips.
import { unzipSync } from "fflate";
import { isFile, stampOf } from "../../../runtime/files/read.ts";
import { writeFile } from "../../../runtime/files/store.ts";
import { deepestLayer } from "../../../runtime/layers/locations.ts";
import { basename, join } from "../../../runtime/path.ts";
import { md5Hex } from "../../../runtime/text/hash.ts";
import type { Runtime } from "../../../runtime/types.ts";

const MAX_SOURCE_BYTES = 16 << 20;

// A zip ends with its list of names, then a record that has that list's size, then a comment.
const END_RECORD = { mark: 0x06054b50, length: 22, listSizeAt: 12 };
const MAX_TRAILER_LENGTH = END_RECORD.length + 0xffff;

export function cacheFolder(runtime: Runtime): string {
  return join(deepestLayer(runtime), "cache", "open-file");
}

function readTail(file: Deno.FsFile, length: number): Uint8Array {
  const tail = new Uint8Array(Math.min(length, file.statSync().size));
  file.seekSync(-tail.length, Deno.SeekMode.End);
  return tail.subarray(0, file.readSync(tail) ?? 0);
}

function nameListSize(trailer: Uint8Array): number {
  const view = new DataView(trailer.buffer);
  for (let at = trailer.length - END_RECORD.length; at >= 0; at--) {
    if (view.getUint32(at, true) !== END_RECORD.mark) continue;
    return view.getUint32(at + END_RECORD.listSizeAt, true);
  }
  return 0;
}

/** fflate wants a whole archive in memory, and a Maven cache has gigabytes of them. */
function mayHold(archive: string, source: string): boolean {
  using file = Deno.openSync(archive);
  const listSize = nameListSize(readTail(file, MAX_TRAILER_LENGTH));
  return new TextDecoder().decode(readTail(file, listSize + MAX_TRAILER_LENGTH)).includes(source);
}

/** The JDK's `src.zip` puts a module's name before each path. A damaged archive holds nothing. */
function readSource(archive: string, source: string): Uint8Array | undefined {
  try {
    if (!mayHold(archive, source)) return undefined;
    const entries = unzipSync(Deno.readFileSync(archive), {
      filter: ({ name, originalSize }) =>
        `/${name}`.endsWith(`/${source}`) && originalSize <= MAX_SOURCE_BYTES,
    });
    return entries[source] ?? Object.values(entries)[0];
  } catch {
    return undefined;
  }
}

/** A copy of `source` in the cache, if the archive has it. No name in the archive shapes its path. */
export function unpackSource(runtime: Runtime, archive: string, source: string): string | null {
  const version = md5Hex(archive + stampOf(archive)).slice(0, 8);
  const copy = join(cacheFolder(runtime), `${basename(archive)}-${version}`, source);
  if (isFile(copy)) return copy;
  const content = readSource(archive, source);
  if (!content) return null;
  writeFile(copy, content, { volatile: true });
  return copy;
}
