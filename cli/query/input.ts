// Which of a query command's words is the input, and its bytes.
import { checkSize } from "../../core/query/limits.ts";
import type { FormatName } from "../../core/query/registry.ts";
import { UserError } from "../../runtime/errors.ts";
import { statOrNull } from "../../runtime/files/read.ts";
import { joinBytes } from "../../runtime/text/decode.ts";

const STDIN = /^(?:-|\/dev\/stdin|\/dev\/fd\/0)$/;
/** What `<(…)` expands to. Deno opens it under /dev only, and zsh names it under /proc. */
const DESCRIPTOR = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/;
const FILE_NAME = /\.(?:jsonc?|jsonl|ndjson|ya?ml|toml|properties|ini|cfg|conf|[ct]sv|xml|txt)$/i;
/** An input up to this size is read whole, so a mistake in it stops the query before any output. */
const HEAD_BYTES = 1 << 20;
/** The rows of a larger block would outlive a garbage collection, and then pile up. */
const BLOCK_BYTES = 1 << 16;

function isInput(word: string, index: number, words: string[]): boolean {
  // A dash between other words is a minus sign.
  if (word === "-") return index === 0 || index === words.length - 1;
  return STDIN.test(word) || DESCRIPTOR.test(word) || statOrNull(word)?.isDirectory === false;
}

type Stream = Pick<Deno.FsFile, "readSync">;

/** Reads until it has `size` bytes or the stream ends. */
function readBlock(stream: Stream, size: number): Uint8Array {
  const block = new Uint8Array(size);
  let length = 0;
  while (length < size) {
    const count = stream.readSync(block.subarray(length));
    if (!count) break;
    length += count;
  }
  return block.subarray(0, length);
}

export class QueryInput {
  /** The start of the input, or all of a small one. */
  readonly head: Uint8Array;
  readonly isFile: boolean;
  private readonly size: number;

  /** With no `file`, it is standard input. */
  constructor(readonly name: string, private readonly file?: Deno.FsFile) {
    const info = file?.statSync();
    this.isFile = info?.isFile ?? false;
    this.size = this.isFile ? info!.size : 0;
    this.head = readBlock(file ?? Deno.stdin, HEAD_BYTES);
  }

  get isLarge(): boolean {
    return this.head.length === HEAD_BYTES;
  }

  /** All of it, from the start. Only a file can be read more than once. */
  *blocks(): Generator<Uint8Array> {
    for (let at = 0; at < this.head.length; at += BLOCK_BYTES) {
      yield this.head.subarray(at, at + BLOCK_BYTES);
    }
    if (this.isFile) this.file!.seekSync(this.head.length, Deno.SeekMode.Start);
    for (let isFull = this.isLarge; isFull;) {
      const block = readBlock(this.file ?? Deno.stdin, BLOCK_BYTES);
      isFull = block.length === BLOCK_BYTES;
      yield block;
    }
  }

  readAll(format: FormatName): Uint8Array {
    if (!this.isLarge) return this.head;
    checkSize(format, this.name, this.size);
    if (this.isFile) {
      this.file!.seekSync(0, Deno.SeekMode.Start);
      return readBlock(this.file!, this.size);
    }
    // A pipe has no size to ask for, so the limit is checked as it is read.
    const blocks: Uint8Array[] = [];
    let total = 0;
    for (const block of this.blocks()) {
      checkSize(format, this.name, total += block.length);
      blocks.push(block);
    }
    return joinBytes(blocks);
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

function openFile(path: string): QueryInput {
  if (STDIN.test(path)) return new QueryInput("standard input");
  return new QueryInput(path, Deno.openSync(path.replace(DESCRIPTOR, "/dev/fd/$1")));
}

/** With `isOptional`, standard input is read only if the query asks for it, as jq's `inputs` does. */
export function openQueryInputs(words: string[], isOptional: boolean) {
  const files = words.map(isInput);
  // As with jq, one query may be followed by several files. Otherwise only the first is one.
  const isQueryThenFiles = files.lastIndexOf(false) === 0;
  const isFile = (index: number) => isQueryThenFiles ? index > 0 : index === files.indexOf(true);
  const query = words.filter((_, index) => !isFile(index)).join(" ");
  const inputs = words.filter((_, index) => isFile(index)).map(openFile);
  if (inputs.length > 0 || (isOptional && !/\binputs?\b/.test(query))) return { inputs, query };
  if (Deno.stdin.isTerminal()) rejectMissingInput(words, true);
  const input = openFile("-");
  if (input.head.length === 0) rejectMissingInput(words, false);
  return { inputs: [input], query };
}
