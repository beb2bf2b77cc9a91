import { joinBytes } from "../../runtime/text/decode.ts";

/** Keeps the first `limit` bytes of what some code prints. */
export class Output {
  truncated = false;
  private chunks: Uint8Array[] = [];
  private room: number;

  constructor(limit: number) {
    this.room = limit;
  }

  add(chunk: Uint8Array): void {
    this.truncated ||= chunk.length > this.room;
    if (this.room > 0) this.chunks.push(chunk.slice(0, this.room));
    this.room = Math.max(0, this.room - chunk.length);
  }

  /** What has come since the last call. */
  take(): Uint8Array {
    return joinBytes(this.chunks.splice(0));
  }
}
