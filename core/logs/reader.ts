// A log as it was when it was opened: its two parts as one text, read in blocks of whole lines.
import { isLockCurrent, lockOpenFile } from "../../runtime/files/locks.ts";
import { exists, isAbsence } from "../../runtime/files/read.ts";
import { olderPart } from "../../runtime/files/rotating.ts";
import { type Log, type Mark, Stamps } from "./stamps.ts";

const LINE_FEED = 10;
/** A longer line is given in pieces. */
const MAX_BLOCK_BYTES = 1 << 20;
const FIRST_BLOCK_BYTES = 64 << 10;
// deno-lint-ignore no-control-regex
const COLOUR_OR_CURSOR_CODE = /\x1b\[[0-?]*[ -/]*[@-~]/g;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Line for line the same text, so that colours do not get in the way of a search. */
export function withoutColours(text: string): string {
  return text.includes("\x1b") ? text.replace(COLOUR_OR_CURSOR_CODE, "") : text;
}

function isInsideCharacter(byte: number): boolean {
  return byte >> 6 === 0b10;
}

/** Valid until the next block is read. */
export class Block {
  /** Without colours. */
  readonly text: string;
  private line = { index: 0, offset: 0 };

  constructor(readonly start: number, private readonly bytes: Uint8Array) {
    this.text = withoutColours(decoder.decode(bytes));
  }

  get end(): number {
    return this.start + this.bytes.length;
  }

  /** Where in the log the line begins that begins at `index` of the text. */
  positionOf(index: number): number {
    const { text, bytes } = this;
    if (text.length === bytes.length) return this.start + index;
    if (index >= text.length) return this.end;
    const line = index < this.line.index ? this.line = { index: 0, offset: 0 } : this.line;
    while (line.index < index) {
      line.index = text.indexOf("\n", line.index) + 1 || text.length;
      line.offset = bytes.indexOf(LINE_FEED, line.offset) + 1 || bytes.length;
    }
    return this.start + line.offset;
  }

  /** The lines from `from` up to `to` of the text, as they were printed. */
  printed(from: number, to: number): string {
    if (this.text.length === this.bytes.length) return this.text.slice(from, to);
    const [first, last] = [from, to].map((index) => this.positionOf(index) - this.start);
    return decoder.decode(this.bytes.subarray(first, last));
  }
}

interface Part {
  file: Deno.FsFile | null;
  stamps: Stamps;
  start: number;
  end: number;
}

export interface StoredMark {
  position: number;
  at: number;
  mark: Mark;
  code: number;
}

function openOrNull(path: string): Deno.FsFile | null {
  try {
    return Deno.openSync(path);
  } catch (error) {
    if (isAbsence(error)) return null;
    throw error;
  }
}

/** While it is locked, no writer rotates it. */
function openLocked(path: string): Deno.FsFile | null {
  for (;;) {
    const file = openOrNull(path);
    if (!file || (lockOpenFile(file, "shared") && isLockCurrent(file, path))) return file;
    file.close();
  }
}

export function storedFile({ file, formerFile }: Log): string {
  return formerFile && !exists(file) && exists(formerFile) ? formerFile : file;
}

export class LogReader {
  readonly start: number;
  readonly end: number;
  private readonly parts: Part[];
  private buffer = new Uint8Array();

  constructor(log: Log) {
    const path = storedFile(log);
    const file = openLocked(path);
    const size = file?.statSync().size ?? 0;
    const stamps = new Stamps(path);
    const { start } = stamps;
    this.parts = [{ file, stamps, start, end: start + size }];
    const older = openOrNull(olderPart(path));
    if (older) {
      const range = { start: start - older.statSync().size, end: start };
      this.parts.unshift({ file: older, stamps: new Stamps(olderPart(path)), ...range });
    }
    file?.unlockSync();
    [this.start, this.end] = [this.parts[0].start, start + size];
  }

  [Symbol.dispose](): void {
    for (const { file } of this.parts) file?.close();
  }

  /** When the byte at this position arrived. */
  timeAt(position: number): number {
    const { stamps, start } = this.parts.find(({ end }) => position < end) ?? this.parts.at(-1)!;
    return stamps.time(Math.max(0, stamps.first((it) => start + stamps.offset(it) > position) - 1));
  }

  /** The start of the first line that has anything from this time or later. */
  positionAt(time: number): number {
    for (const { stamps, start, end } of this.parts) {
      const index = stamps.first((it) => stamps.time(it) >= time);
      if (index < stamps.length) return this.lineStart(Math.min(end, start + stamps.offset(index)));
    }
    return this.end;
  }

  lineStart(position: number): number {
    const from = Math.max(this.start, position - FIRST_BLOCK_BYTES);
    return from + this.read(from, position).lastIndexOf(LINE_FEED) + 1;
  }

  marks(from: number, to: number): StoredMark[] {
    const marks: StoredMark[] = [];
    for (const { stamps, start, end } of this.parts) {
      let index = stamps.first((it) => start + stamps.offset(it) >= from);
      for (; index < stamps.length && start + stamps.offset(index) <= Math.min(to, end); index++) {
        const mark = stamps.mark(index);
        if (!mark) continue;
        marks.push({ ...mark, position: start + stamps.offset(index), at: stamps.time(index) });
      }
    }
    return marks;
  }

  /** The first block of a range. */
  blockFrom(from: number, to: number): Block {
    const bytes = this.read(from, Math.min(to, from + MAX_BLOCK_BYTES));
    const length = from + bytes.length < to && bytes.lastIndexOf(LINE_FEED) + 1;
    return new Block(from, bytes.subarray(0, length || bytes.length));
  }

  /** The newest first. They start small, since most queries want only the last lines. */
  *blocksBackwards(from: number, to: number): Generator<Block> {
    for (let size = FIRST_BLOCK_BYTES; to > from; size = MAX_BLOCK_BYTES) {
      const start = Math.max(from, to - size);
      const bytes = this.read(start, to);
      let skipped = start > from ? bytes.subarray(0, -1).indexOf(LINE_FEED) + 1 : 0;
      if (start > from && skipped === 0) {
        if (size < MAX_BLOCK_BYTES) continue;
        while (skipped < 3 && isInsideCharacter(bytes[skipped])) skipped++;
      }
      yield new Block(to = start + skipped, bytes.subarray(skipped));
    }
  }

  private read(from: number, to: number): Uint8Array {
    if (this.buffer.length < to - from) this.buffer = new Uint8Array(to - from);
    for (const { file, start, end } of this.parts) {
      const [first, last] = [Math.max(from, start), Math.min(to, end)];
      if (!file || first >= last) continue;
      file.seekSync(first - start, Deno.SeekMode.Start);
      const target = this.buffer.subarray(first - from, last - from);
      // It is shorter only if somebody has emptied the file since.
      target.fill(LINE_FEED, file.readSync(target) ?? 0);
    }
    return this.buffer.subarray(0, to - from);
  }
}
