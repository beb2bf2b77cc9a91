import { decodeText, joinBytes } from "../text/decode.ts";
import { startTimer } from "../time.ts";

/** Takes output as it comes. While its promise is pending, the program is held back. */
export type OutputListener = (chunk: Uint8Array) => void | Promise<void>;

// A program's background children can keep its pipes open for ever, so once it has exited we read
// only until they fall silent, or until more has come than the pipe could have held.
const SILENCE_MS = 250;
const BYTES_AFTER_EXIT = 1 << 20;
const FIRST_READ_BYTES = 2 << 10;
const MAX_READ_BYTES = 64 << 10;

/** Drains one pipe, keeping its first `limit` bytes. */
export class Capture {
  truncated = false;
  readonly done: Promise<void>;
  private readonly reader: ReadableStreamBYOBReader;
  /** Left to itself, Deno allocates 64 KB for every read, however little comes. */
  private buffer = new ArrayBuffer(FIRST_READ_BYTES);
  private readonly chunks: Uint8Array[] = [];
  private received = 0;
  private receivedAtExit?: number;
  private isWaiting = false;
  private stopAwaitingSilence?: () => void;

  constructor(
    pipe: ReadableStream<Uint8Array>,
    private readonly limit: number,
    private readonly listener?: OutputListener,
    /** The listener keeps no chunk, so it is spared a copy of each. */
    private readonly options: { lends?: boolean } = {},
  ) {
    this.reader = pipe.getReader({ mode: "byob" });
    this.done = this.drain();
  }

  get text(): string {
    return decodeText(joinBytes(this.chunks), { keepLineEnds: true });
  }

  programExited(): void {
    this.receivedAtExit = this.received;
    if (this.isWaiting) this.awaitSilence();
  }

  private awaitSilence(): void {
    // The second timer lets a read that was only late, on a busy machine, arrive first.
    this.stopAwaitingSilence = startTimer(SILENCE_MS / 2, () => {
      const stopReading = () => this.reader.cancel().catch(() => {});
      this.stopAwaitingSilence = startTimer(SILENCE_MS / 2, stopReading);
    });
  }

  private async nextChunk(): Promise<Uint8Array | undefined> {
    if (this.receivedAtExit !== undefined) {
      if (this.received - this.receivedAtExit > BYTES_AFTER_EXIT) return undefined;
      this.awaitSilence();
    }
    this.isWaiting = true;
    const { value, done } = await this.reader.read(new Uint8Array(this.buffer));
    this.isWaiting = false;
    this.stopAwaitingSilence?.();
    if (done) return undefined;
    const isTooSmall = value.length === value.buffer.byteLength && value.length < MAX_READ_BYTES;
    this.buffer = isTooSmall ? new ArrayBuffer(MAX_READ_BYTES) : value.buffer;
    return this.options.lends ? value : value.slice();
  }

  private async drain(): Promise<void> {
    try {
      for (let chunk = await this.nextChunk(); chunk; chunk = await this.nextChunk()) {
        const room = this.limit - this.received;
        if (room > 0) this.chunks.push(chunk.slice(0, room));
        this.truncated ||= chunk.length > room;
        this.received += chunk.length;
        await this.listener?.(chunk);
      }
    } finally {
      await this.reader.cancel();
    }
  }
}
