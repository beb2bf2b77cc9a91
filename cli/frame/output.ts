// Everything that a command prints goes through here.
import { systemCode } from "../../runtime/errors.ts";
import { writeAll } from "../../runtime/files/streams.ts";
import { toJson } from "../../runtime/json.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { forTerminal } from "../../runtime/text/printable.ts";

export { printable } from "../../runtime/text/printable.ts";

type Stream = typeof Deno.stdout | typeof Deno.stderr;

const CLOSED_PIPE_STATUS = 141;
const RETRY_MS = 2;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
export type Style = keyof typeof STYLES;

function writeSome(stream: Stream, bytes: Uint8Array): number {
  try {
    return stream.writeSync(bytes);
  } catch (error) {
    // The reader has closed the pipe, as with `| head`.
    if (error instanceof Deno.errors.BrokenPipe) Deno.exit(CLOSED_PIPE_STATUS);
    // Another program can leave a shared pipe in non-blocking mode.
    if (systemCode(error) !== "EAGAIN" && !(error instanceof Deno.errors.WouldBlock)) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    return 0;
  }
}

/** Only for our own cursor codes, and for the output of a program that the user is running. */
export function writeRaw(content: string | Uint8Array, stream: Stream = Deno.stdout): void {
  writeAll({ writeSync: (bytes) => writeSome(stream, bytes) }, toBytes(content));
}

/** A terminal gets only text and colours. A pipe or a file gets the bytes unchanged. */
export function write(content: string | Uint8Array, stream: Stream = Deno.stdout): void {
  if (!stream.isTerminal()) return writeRaw(content, stream);
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  writeRaw(forTerminal(text), stream);
}

export function printLine(text: string): void {
  write(`${text}\n`);
}

export function printLines(lines: string[]): void {
  write(lines.map((line) => `${line}\n`).join(""));
}

export function printJson(value: unknown): void {
  printLine(toJson(value));
}

/** A line on stderr: an error, a warning or a hint. */
export function warn(text: string): void {
  write(`${text}\n`, Deno.stderr);
}

export function usesColour(stream: Stream = Deno.stdout): boolean {
  return stream.isTerminal() && !Deno.env.get("NO_COLOR") && Deno.env.get("TERM") !== "dumb";
}

/** Styles text for a terminal, and leaves it plain for anything else. */
export function paint(style: Style, text: string, stream: Stream = Deno.stdout): string {
  return usesColour(stream) ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
