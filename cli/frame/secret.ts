import { UserError } from "../../runtime/errors.ts";
import { decodeFile } from "../../runtime/text/decode.ts";
import { readInputLine } from "./input.ts";
import { write } from "./output.ts";

const ENTER = [0x0a, 0x0d, 0x04];
const BACKSPACE = [0x08, 0x7f];
const CTRL_C = 0x03;
const INTERRUPTED_STATUS = 130;

/** Null when the user pressed Ctrl-C. */
function readKeys(): string | null {
  let bytes: number[] = [];
  const key = new Uint8Array(1);
  while (Deno.stdin.readSync(key) && !ENTER.includes(key[0])) {
    if (key[0] === CTRL_C) return null;
    if (!BACKSPACE.includes(key[0])) bytes.push(key[0]);
    // Back to the first byte of the last UTF-8 character.
    else bytes = bytes.slice(0, bytes.findLastIndex((byte) => byte >> 6 !== 0b10));
  }
  return decodeFile(Uint8Array.from(bytes), "what you typed", {
    advice: "Set the terminal to UTF-8.",
  });
}

/** Asks on the terminal without showing what is typed. */
export function askUnseen(question: string): string {
  Deno.stdin.setRaw(true);
  write(question, Deno.stderr);
  const answer = readKeys();
  Deno.stdin.setRaw(false);
  write("\n", Deno.stderr);
  return answer ?? Deno.exit(INTERRUPTED_STATUS);
}

/** Asks twice on a terminal, showing nothing; otherwise takes the first line of standard input. */
export function readNewPassword(): string {
  if (!Deno.stdin.isTerminal()) return readInputLine() ?? "";
  const password = askUnseen("Password: ");
  if (password === askUnseen("Once more: ")) return password;
  throw new UserError("The two passwords differ.", "Try again.");
}
