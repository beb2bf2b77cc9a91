// Adding to a log. A full disk must not stop whatever prints, so a write that fails is dropped.
import { attempt } from "../../runtime/errors.ts";
import { isLockCurrent, lockOpenFile } from "../../runtime/files/locks.ts";
import { exists, readBytesOrNull, statOrNull } from "../../runtime/files/read.ts";
import { olderPart } from "../../runtime/files/rotating.ts";
import { ensureFolder, remove, writeFile } from "../../runtime/files/store.ts";
import { writeAll } from "../../runtime/files/streams.ts";
import { dirname } from "../../runtime/path.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import {
  encodeStamps,
  type Log,
  type Mark,
  recoverStamps,
  stamp,
  STAMP_BYTES,
  stampsFile,
} from "./stamps.ts";

const LINE_FEED = 10;
/** How long files stay in use before their path is looked at again, since they may be removed. */
const REOPEN_MS = 1000;
/** A full part waits this long for a line to end, or for a reader to let go. */
const MAX_EXCESS_BYTES = 256 << 10;
const APPEND = { read: true, append: true, create: true, mode: 0o600 };

function readAt(file: Deno.FsFile, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  file.seekSync(offset, Deno.SeekMode.Start);
  file.readSync(bytes);
  return bytes;
}

/** It may be on another disk, so it is copied. */
function adoptFormerFile({ file, formerFile }: Log): void {
  if (!formerFile || exists(file)) return;
  for (const [from, to] of [[olderPart(formerFile), olderPart(file)], [formerFile, file]]) {
    const [bytes, modifiedAt] = [readBytesOrNull(from), statOrNull(from)?.mtime ?? undefined];
    if (!bytes) continue;
    writeFile(to, bytes, { modifiedAt });
    remove(from);
  }
}

/** The newer part of a log, open for appending. */
class Part {
  readonly openedAt = performance.now();
  readonly text: Deno.FsFile;
  private readonly stamps: Deno.FsFile;
  private start = 0;
  private stampBytes = 0;
  private lastTime = 0;
  size = 0;

  constructor(private readonly path: string) {
    using opened = new DisposableStack();
    ensureFolder(dirname(path));
    this.text = opened.use(Deno.openSync(path, APPEND));
    this.stamps = opened.use(Deno.openSync(stampsFile(path), APPEND));
    this.findEnd();
    opened.move();
  }

  get end(): number {
    return this.start + this.size;
  }

  get bytesOnDisk(): number {
    return this.size + this.stampBytes;
  }

  get isMidLine(): boolean {
    return this.size > 0 && readAt(this.text, this.size - 1, 1)[0] !== LINE_FEED;
  }

  /** The stamp goes first, so that no reader finds text that has none. */
  append(bytes: Uint8Array, mark?: Mark, code?: number): void {
    const now = Date.now();
    if (mark || now !== this.lastTime) this.addStamps(stamp(this.end, now, mark, code));
    this.lastTime = now;
    writeAll(this.text, bytes);
    this.size += bytes.length;
  }

  close(): void {
    this.text.close();
    this.stamps.close();
  }

  private addStamps(stamps: number[]): void {
    const bytes = encodeStamps(stamps);
    writeAll(this.stamps, bytes);
    this.stampBytes += bytes.length;
  }

  /** Also mends stamps that are missing or cut short, or whose text somebody has emptied. */
  private findEnd(): void {
    const stored = this.stamps.statSync().size;
    this.stampBytes = stored - stored % STAMP_BYTES;
    const positionAt = (offset: number) =>
      new Float64Array(readAt(this.stamps, offset, 8).buffer)[0];
    const last = this.stampBytes && positionAt(this.stampBytes - STAMP_BYTES);
    this.start = this.stampBytes && positionAt(0);
    this.size = this.text.statSync().size;
    if (!(last <= this.end)) [this.start, this.stampBytes] = [last || 0, 0];
    if (this.stampBytes !== stored) Deno.truncateSync(stampsFile(this.path), this.stampBytes);
    if (this.stampBytes === 0 && this.size > 0) {
      this.addStamps(recoverStamps(this.path, this.start));
    }
  }
}

export class LogWriter {
  private part?: Part;

  constructor(private readonly log: Log) {}

  append(content: string | Uint8Array): void {
    this.write((part) => {
      const bytes = toBytes(content);
      const excess = part.bytesOnDisk + bytes.length - this.log.maxBytes / 2;
      if (excess <= 0) return part.append(bytes);
      // A part ends where a line does, and a text that is written whole stays whole.
      const isOverdue = excess > MAX_EXCESS_BYTES;
      const cut = part.isMidLine ? bytes.indexOf(LINE_FEED) + 1 || Infinity : 0;
      part.append(bytes.subarray(0, cut));
      if (cut !== Infinity || isOverdue) this.rotate(part, isOverdue);
      this.open().append(bytes.subarray(cut));
    });
  }

  /** `code` belongs to an `exit`. */
  mark(mark: Mark, code?: number): void {
    this.write((part) => {
      if (part.isMidLine) part.append(toBytes("\n"));
      part.append(new Uint8Array(), mark, code);
    });
  }

  /** The next write opens the files again. */
  close(): void {
    this.part?.close();
    this.part = undefined;
  }

  private write(change: (part: Part) => void): void {
    try {
      change(this.open());
    } catch {
      attempt(() => this.close());
    }
  }

  private open(): Part {
    if (this.part && performance.now() - this.part.openedAt < REOPEN_MS) return this.part;
    this.close();
    attempt(() => adoptFormerFile(this.log));
    return this.part = new Part(this.log.file);
  }

  /** A reader holds a shared lock while it opens the parts, so it never sees half of this. */
  private rotate(part: Part, isOverdue: boolean): void {
    const { file } = this.log;
    if (part.size === 0) return;
    if (!lockOpenFile(part.text, "exclusive", { wait: false }) && !isOverdue) return;
    // Otherwise another writer has just done it.
    if (isLockCurrent(part.text, file)) {
      // Some file systems flush a file to disk when it is renamed over another.
      [olderPart(file), stampsFile(olderPart(file))].forEach(remove);
      Deno.renameSync(stampsFile(file), stampsFile(olderPart(file)));
      attempt(() => startStamps(file, stamp(part.end, Date.now())));
      Deno.renameSync(file, olderPart(file));
    }
    this.close();
  }
}

function startStamps(part: string, stamps: number[]): void {
  writeFile(stampsFile(part), encodeStamps(stamps), { volatile: true });
}

/** For a log that is added to now and then, or by several processes. */
export function appendToLog(log: Log, content: string | Uint8Array): void {
  const writer = new LogWriter(log);
  writer.append(content);
  writer.close();
}

/** Leaves only `ending`, the last of the log's text, in which we have written the times. */
export function trimLog({ file }: Log, ending: string): void {
  const part = new Part(file);
  try {
    lockOpenFile(part.text, "exclusive");
    const bytes = toBytes(ending);
    writeFile(file, bytes, { volatile: true });
    startStamps(file, recoverStamps(file, part.end - bytes.length));
    [olderPart(file), stampsFile(olderPart(file))].forEach(remove);
  } finally {
    part.close();
  }
}
