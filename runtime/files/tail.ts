import { joinBytes } from "../text/decode.ts";
import { isAbsence, statOrNull } from "./read.ts";

const CHUNK_BYTES = 1 << 16;

/** Follows a file that may be absent, truncated or replaced, as `tail -F` does. */
export class Tail {
  private file?: Deno.FsFile;
  private inode: number | null = null;
  private offset = 0;
  private readonly decoder = new TextDecoder();

  constructor(private readonly path: string) {}

  /** What has been added since the last call; the first gives the whole file. */
  read(): string {
    const info = statOrNull(this.path);
    const isSameFile = this.file && info?.ino === this.inode && info.size >= this.offset;
    if (isSameFile && info.size === this.offset) return "";
    const chunks = this.drain();
    if (!isSameFile) {
      this.close();
      if (info) this.open();
      chunks.push(...this.drain());
    }
    return this.decoder.decode(joinBytes(chunks), { stream: true });
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  private open(): void {
    try {
      this.file = Deno.openSync(this.path);
      this.inode = this.file.statSync().ino;
      this.offset = 0;
    } catch (error) {
      if (!isAbsence(error)) throw error;
    }
  }

  private drain(): Uint8Array[] {
    const chunks: Uint8Array[] = [];
    while (this.file) {
      const buffer = new Uint8Array(CHUNK_BYTES);
      const size = this.file.readSync(buffer);
      if (!size) break;
      chunks.push(buffer.subarray(0, size));
      this.offset += size;
    }
    return chunks;
  }
}
