import { isFile, realPath } from "../../runtime/files/read.ts";
import { isAbsolute, isInside, join } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";
import { Exception } from "./exception.ts";
import { mark } from "./marked-text.ts";

/** The reason may quote the request, so it is escaped if a template prints it. */
function fileException(reason: string): Exception {
  return new Exception("file", mark(reason));
}

/** The text of the first file of this name in the folders, which it may not leave. */
export function readIncluded(name: string, folders: string[]): string {
  if (isAbsolute(name) || name.split(/[\\/]/).includes("..")) {
    throw fileException(`${name}: only a path inside the page folders is allowed`);
  }
  for (const folder of folders) {
    const path = realPath(join(folder, name));
    if (!isFile(path)) continue;
    if (!isInside(realPath(folder), path)) {
      throw fileException(`${name}: a link leads outside the page folders`);
    }
    const text = readText(path);
    if (text !== null) return text;
  }
  throw fileException(`${name}: not found`);
}
