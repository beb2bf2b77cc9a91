import { decodeText, joinBytes } from "../text.ts";

/** Takes output as it comes. While its promise is pending, the program is held back. */
export type OutputListener = (chunk: Uint8Array) => void | Promise<void>;

// A program's background children can keep its pipes open for ever, so once it has exited we read
// only until they fall silent, or until more has come than the pipe could have held.
const SILENCE_MS = 250;
const BYTES_AFTER_EXIT = 1 << 20;

/** Drains one pipe, keeping its first `limit` bytes. */
export class Capture {
  truncated = false;
  readonly done: Promise<void>;
  private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
  private readonly chunks: Uint8Array[] = [];
  private received = 0;
  private receivedAtExit?: number;
  private isWaiting = false;
  private silence?: ReturnType<typeof setTimeout>;

  constructor(
    pipe: ReadableStream<Uint8Array>,
    private readonly limit: number,
    private readonly listener?: OutputListener,
  ) {
    this.reader = pipe.getReader();
    this.done = this.drain();
  }

  get text(): string {
    const encoding = this.truncated ? "utf-8" : undefined;
    return decodeText(joinBytes(this.chunks), { encoding, keepLineEnds: true });
  }

  programExited(): void {
    this.receivedAtExit = this.received;
    if (this.isWaiting) this.awaitSilence();
  }

  private awaitSilence(): void {
    // The second timer lets a read that was only late, on a busy machine, arrive first.
    this.silence = setTimeout(() => {
      this.silence = setTimeout(() => this.reader.cancel().catch(() => {}), SILENCE_MS / 2);
    }, SILENCE_MS / 2);
  }

  private async nextChunk(): Promise<Uint8Array | undefined> {
    if (this.receivedAtExit !== undefined) {
      if (this.received - this.receivedAtExit > BYTES_AFTER_EXIT) return undefined;
      this.awaitSilence();
    }
    this.isWaiting = true;
    const { value } = await this.reader.read();
    this.isWaiting = false;
    clearTimeout(this.silence);
    return value;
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
