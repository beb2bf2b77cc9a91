// Handlers that pages save. Two pages may give one name different code, as after a copy: the name
// stays with the page that used it first, and any other gets a file of its own beside it.
import { withLock } from "../../runtime/files/locks.ts";
import { isFile, readOwnTextOrNull } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { userStateFolder } from "../../runtime/layers/home.ts";
import { join } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";

export interface Author {
  id: string;
  file: string;
}

function recordsFolder(runtime: Runtime): string {
  return join(userStateFolder(runtime.callerEnv), "handlers");
}

/** `x` and `x.ts` answer at one address, and so share a record. */
function recordOf(runtime: Runtime, handlerFile: string): string {
  return join(recordsFolder(runtime), md5Hex(handlerFile.replace(/\.ts$/, "")));
}

/** The page that saved a handler, if one did and is still there. */
export function authorOf(runtime: Runtime, handlerFile: string): Author | null {
  const [id, file] = readOwnTextOrNull(recordOf(runtime, handlerFile))?.split("\0") ?? [];
  return file && isFile(file) ? { id, file } : null;
}

/** Makes a page a handler's author, unless another page is and still names it. */
export function claimHandler(runtime: Runtime, path: string, name: string, page: Author): boolean {
  if (authorOf(runtime, path)?.file === page.file) return true;
  return withLock(recordsFolder(runtime), () => {
    const author = authorOf(runtime, path);
    if (author && author.file !== page.file && readLossyText(author.file)?.includes(name)) {
      return false;
    }
    writeFile(recordOf(runtime, path), `${page.id}\0${page.file}`);
    return true;
  });
}

/** It stays in the same folder, where its relative imports start. */
export function ownHandlerName(pageId: string, name: string): string {
  return name.replace(/[^/]*$/, (last) => `page-${md5Hex(pageId).slice(0, 8)}-${last}`);
}
