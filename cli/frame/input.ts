import { UserError } from "../../runtime/errors.ts";
import { MAX_TEXT_MB } from "../../runtime/files/read.ts";
import { readUpTo } from "../../runtime/files/streams.ts";
import { decodeFile } from "../../runtime/text/decode.ts";
import { write } from "./output.ts";

const MAX_LINE_KB = 64;

/** All of standard input. */
export function readInputBytes(maxMb = MAX_TEXT_MB): Uint8Array {
  return readUpTo(Deno.stdin, maxMb, "standard input");
}

export function readInputText(maxMb?: number): string {
  return decodeFile(readInputBytes(maxMb), "standard input");
}

/** One line of standard input, or null at its end. What follows is left for the next reader. */
export function readInputLine(): string | null {
  const bytes: number[] = [];
  const byte = new Uint8Array(1);
  while (Deno.stdin.readSync(byte)) {
    bytes.push(byte[0]);
    if (byte[0] === 0x0a) break;
    if (bytes.length > MAX_LINE_KB << 10) {
      throw new UserError(`A line of standard input is over the limit of ${MAX_LINE_KB} KB.`);
    }
  }
  if (bytes.length === 0) return null;
  return decodeFile(Uint8Array.from(bytes), "standard input").replace(/\n$/, "");
}

/** Asks a question whose default is no. Where there is no terminal to ask on, that is the answer. */
export function confirm(question: string): boolean {
  if (!Deno.stdin.isTerminal()) return false;
  write(`${question} [y/N] `, Deno.stderr);
  return /^y(?:es)?$/i.test(readInputLine()?.trim() ?? "");
}
