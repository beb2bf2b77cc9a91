// Our messages share a stream with the output of the user's code. Each is a line that starts with
// a marker which that code does not know. So the code and its children can keep the real streams.
import type { OutputListener } from "../../runtime/programs/capture.ts";
import { joinBytes, toBytes } from "../../runtime/text/decode.ts";

const LINE_FEED = 10;
const NOTHING = new Uint8Array();
const decoder = new TextDecoder();

export function newMarker(): string {
  return `\x1e${crypto.randomUUID()}`;
}

export function frame(marker: string, message: unknown): string {
  return `${marker}${JSON.stringify(message)}\n`;
}

/** The index of the marker, or of a partial one at the end. With neither, the length. */
function findMarker(bytes: Uint8Array, marker: Uint8Array): number {
  for (let at = bytes.indexOf(marker[0]); at >= 0; at = bytes.indexOf(marker[0], at + 1)) {
    if (at + 1 < bytes.length && bytes[at + 1] !== marker[1]) continue;
    const candidate = bytes.subarray(at, at + marker.length);
    if (candidate.every((byte, index) => byte === marker[index])) return at;
  }
  return bytes.length;
}

/** Splits one stream into printed bytes and messages, in order. */
export class FrameSplitter<Message> {
  private readonly marker: Uint8Array;
  /** What may be the start of a marker. */
  private undecided: Uint8Array = NOTHING;
  /** The pieces of the message being read, if one is. */
  private pieces: Uint8Array[] | null = null;

  constructor(
    marker: string,
    private readonly onOutput: OutputListener,
    private readonly onMessage: (message: Message) => void,
  ) {
    this.marker = toBytes(marker);
  }

  async push(chunk: Uint8Array): Promise<void> {
    let rest = this.undecided.length > 0 ? joinBytes([this.undecided, chunk]) : chunk;
    this.undecided = NOTHING;
    while (rest.length > 0) {
      rest = this.pieces ? this.readMessage(rest, this.pieces) : await this.readOutput(rest);
    }
  }

  async end(): Promise<void> {
    if (this.undecided.length > 0) await this.onOutput(this.undecided);
  }

  private async readOutput(bytes: Uint8Array): Promise<Uint8Array> {
    const start = findMarker(bytes, this.marker);
    if (start > 0) await this.onOutput(bytes.subarray(0, start));
    if (bytes.length - start < this.marker.length) this.undecided = bytes.slice(start);
    else this.pieces = [];
    return bytes.subarray(start + this.marker.length);
  }

  private readMessage(bytes: Uint8Array, pieces: Uint8Array[]): Uint8Array {
    const end = bytes.indexOf(LINE_FEED);
    pieces.push(end < 0 ? bytes : bytes.subarray(0, end));
    if (end < 0) return NOTHING;
    this.pieces = null;
    this.onMessage(JSON.parse(decoder.decode(joinBytes(pieces))));
    return bytes.subarray(end + 1);
  }
}
