// Which of a query command's words is the input, and its bytes.
import { checkSize } from "../../core/query/mod.ts";
import type { FormatName } from "../../core/query/registry.ts";
import { UserError } from "../../runtime/errors.ts";
import { statOrNull } from "../../runtime/files/read.ts";
import { joinBytes } from "../../runtime/text/decode.ts";

export interface QueryInput {
  name: string;
  bytes: Uint8Array;
  query: string;
}

const STDIN = /^(?:-|\/dev\/stdin|\/dev\/fd\/0)$/;
/** What `<(…)` expands to. Deno opens it under /dev only, and zsh names it under /proc. */
const DESCRIPTOR = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/;
const FILE_NAME = /\.(?:jsonc?|jsonl|ndjson|ya?ml|toml|properties|ini|cfg|conf|[ct]sv|xml|txt)$/i;
const CHUNK_BYTES = 1 << 16;

function isInput(word: string, index: number, words: string[]): boolean {
  // A dash between other words is a minus sign.
  if (word === "-") return index === 0 || index === words.length - 1;
  return STDIN.test(word) || DESCRIPTOR.test(word) || statOrNull(word)?.isDirectory === false;
}

/** A pipe has no size to ask for, so the limit is checked as it is read. */
function readStream(format: FormatName, name: string, stream: Pick<Deno.FsFile, "readSync">) {
  const chunks: Uint8Array[] = [];
  const buffer = new Uint8Array(CHUNK_BYTES);
  let total = 0;
  for (let size = stream.readSync(buffer); size; size = stream.readSync(buffer)) {
    checkSize(format, name, total += size);
    chunks.push(buffer.slice(0, size));
  }
  return joinBytes(chunks);
}

function readFile(format: FormatName, path: string): Uint8Array {
  const info = statOrNull(path);
  if (info?.isFile) {
    checkSize(format, path, info.size);
    return Deno.readFileSync(path);
  }
  const file = Deno.openSync(path.replace(DESCRIPTOR, "/dev/fd/$1"));
  try {
    return readStream(format, path, file);
  } finally {
    file.close();
  }
}

/** With nothing on stdin, a word that looks like a file was surely meant as one. */
function rejectMissingInput(words: string[], isTerminal: boolean): void {
  const meant = words.findLast((word) => FILE_NAME.test(word) || /^[.~]*\//.test(word));
  if (meant) {
    const reason = statOrNull(meant) ? "it is a folder" : "there is no such file";
    throw new UserError(`Cannot read ${meant}: ${reason}.`, "Check the path.");
  }
  if (isTerminal || words.length > 1) {
    throw new UserError("There is no input: no argument is a file.", "Name one, or pipe text in.");
  }
}

export function readQueryInput(format: FormatName, words: string[]): QueryInput {
  const position = words.findIndex(isInput);
  const query = words.filter((_, index) => index !== position).join(" ");
  const path = position < 0 ? null : words[position];
  if (path && !STDIN.test(path)) return { name: path, bytes: readFile(format, path), query };
  if (!path && Deno.stdin.isTerminal()) rejectMissingInput(words, true);
  const name = "standard input";
  const bytes = readStream(format, name, Deno.stdin);
  if (!path && bytes.length === 0) rejectMissingInput(words, false);
  return { name, bytes, query };
}
