// A log is a plain file of what was printed, with the part before it in NAME.1. Beside each part
// lie its stamps, which say when the text from some position on arrived. So no line is looked at
// on its way in, and a file with no stamps is a log too.
//
// A position counts the bytes since the log began, so it holds when the parts are rotated. A part's
// first stamp is at its first byte.
import { readBytesOrNull, statOrNull } from "../../runtime/files/read.ts";

export interface Log {
  /** The process or collector, or `web`. */
  name: string;
  /** Stands for it in a cursor, if another log may have the same name. */
  key?: string;
  file: string;
  /** Where release 5 kept it. It is read from there until a writer moves it. */
  formerFile?: string;
  /** Of both parts together, with their stamps. */
  maxBytes: number;
}

const MARKS = [undefined, "start", "restart", "exit", "stop"] as const;
/** `exit` is the process's own doing, and `stop` is ours. */
export type Mark = NonNullable<typeof MARKS[number]>;

/** A stamp is a position, a time in milliseconds, and a mark with its exit code. */
const FIELDS = 3;
export const STAMP_BYTES = FIELDS * Float64Array.BYTES_PER_ELEMENT;

export function stampsFile(part: string): string {
  return `${part}.times`;
}

export function stamp(position: number, at: number, mark?: Mark, code = 0): number[] {
  return [position, at, MARKS.indexOf(mark) + MARKS.length * (code >>> 0)];
}

export function encodeStamps(stamps: number[]): Uint8Array {
  return new Uint8Array(Float64Array.from(stamps).buffer);
}

const WRITTEN_TIME = /^(?:=== collector .* \| @ )?(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d{4}) /gm;

/** Stamps for a part that has none: the times that we wrote into its text, or else the file's. */
export function recoverStamps(part: string, start = 0): number[] {
  // One character for each byte, so that an index is a position.
  const text = new TextDecoder("latin1").decode(readBytesOrNull(part) ?? undefined);
  const written = [...text.matchAll(WRITTEN_TIME)]
    .flatMap(({ index, 1: time }) => stamp(start + index, Date.parse(time) || 0));
  const first = written[1] ?? statOrNull(part)?.mtime?.getTime() ?? Date.now();
  return stamp(start, first).concat(written);
}

/** The stamps of one part, in order of position. */
export class Stamps {
  private readonly fields: Float64Array;
  readonly length: number;

  constructor(part: string) {
    const bytes = readBytesOrNull(stampsFile(part));
    const count = Math.floor((bytes?.length ?? 0) / STAMP_BYTES);
    this.fields = bytes && count > 0
      ? new Float64Array(bytes.buffer, bytes.byteOffset, count * FIELDS)
      : Float64Array.from(recoverStamps(part));
    this.length = this.fields.length / FIELDS;
  }

  get start(): number {
    return this.fields[0];
  }

  /** In bytes from the start of the part. */
  offset(index: number): number {
    return this.fields[index * FIELDS] - this.start;
  }

  time(index: number): number {
    return this.fields[index * FIELDS + 1];
  }

  mark(index: number): { mark: Mark; code: number } | undefined {
    const packed = this.fields[index * FIELDS + 2];
    const mark = MARKS[packed % MARKS.length];
    return mark && { mark, code: Math.floor(packed / MARKS.length) };
  }

  /** The first index that passes a test which all later ones pass too; `length` if none does. */
  first(passes: (index: number) => boolean): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (passes(middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
