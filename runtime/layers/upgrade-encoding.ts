// Releases up to 5.1 took a file that was not UTF-8 for Windows-1252. What they read that way is
// converted when its layer is first used, so that it goes on showing the same letters.
import { attempt } from "../errors.ts";
import { exists, isFolder, MAX_TEXT_MB, readBytes, statOrNull } from "../files/read.ts";
import { join } from "../path.ts";
import { decodeText } from "../text/decode.ts";
import { md5Hex } from "../text/hash.ts";
import type { Runtime } from "../types.ts";
import { userStateFolder } from "./home.ts";
import { configFolders, homeLayer, pageFolders } from "./locations.ts";

// They refused control codes, long runs of accents and symbols inside words.
const NOT_WESTERN = /[\0\x80-\x9f]|[^\0-\x7f\xa0]{4}|[ƒ‚][^\s\d]|[a-z][£¥¦¨¬¯±³¶¸¹¼-¿][a-z]/;

/** Null for what they read as UTF-8, sound or damaged, and for what they refused. */
function asWesternText(bytes: Uint8Array): string | null {
  const utf8 = decodeText(bytes);
  const count = (pattern: RegExp) => utf8.match(pattern)?.length ?? 0;
  if (count(/\ufffd/g) <= count(/[\u0080-\ufffc]/g)) return null;
  const text = decodeText(bytes, { encoding: "windows-1252", keepLineEnds: true });
  // The second is UTF-8's own byte-order mark or U+FFFD, read as Windows-1252.
  return NOT_WESTERN.test(text) || /ï»¿|ï¿½/.test(text) ? null : text;
}

async function usersFiles(runtime: Runtime): Promise<string[]> {
  const { listFiles } = await import("../files/walk.ts");
  const wanted = (relative: string) => !/^public$|(?:^|\/)\./.test(relative);
  const filesIn = (folder: string) =>
    listFiles(folder, { wanted, onError() {} }).map((name) => join(folder, name));
  return [
    ...pageFolders(runtime).flatMap(filesIn),
    ...configFolders(runtime).flatMap(filesIn).filter((file) => /\.(?:json|sql)$/.test(file)),
    ...runtime.repositoryConfig ? [runtime.repositoryConfig] : [],
  ];
}

/** Each layer gets a mark. That of home dates the upgrade, and a newer file is never touched. */
export async function convertWesternFiles(runtime: Runtime): Promise<void> {
  const markOf = (path: string) =>
    join(userStateFolder(runtime.callerEnv), "upgraded", md5Hex(path));
  const places = [...runtime.layers.map(({ root }) => root), runtime.repositoryConfig ?? []].flat();
  const missing = places.map(markOf).filter((mark) => !exists(mark));
  if (missing.length === 0 || !isFolder(runtime.home)) return;
  const { writeFile } = await import("../files/store.ts");
  const { saveKeepingVersion } = await import("../files/versions.ts");
  const upgradedAt = Number(statOrNull(markOf(homeLayer(runtime)))?.mtime ?? Infinity);
  for (const file of await usersFiles(runtime)) {
    attempt(() => {
      if (Number(Deno.statSync(file).mtime) >= upgradedAt) return;
      const text = asWesternText(readBytes(file, MAX_TEXT_MB));
      const kept = text !== null && saveKeepingVersion(runtime, file, text);
      if (!kept) return;
      console.error(`Converted ${file} from Windows-1252 to UTF-8. The original is ${kept.path}.`);
    });
  }
  for (const mark of missing) attempt(() => writeFile(mark, "", { volatile: true }));
}
