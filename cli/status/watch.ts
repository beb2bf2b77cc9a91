// Redraws a text each second until Ctrl-C.
import { ENDING_SIGNALS, onEndingSignal } from "../../runtime/programs/signals.ts";
import { sleep } from "../../runtime/time.ts";
import { printLine, writeRaw } from "../frame/output.ts";

const REDRAW_MS = 1000;
/** A screen of our own, with no cursor, on which a long line is cut rather than wrapped. */
const ENTER_SCREEN = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE_SCREEN = "\x1b[?7h\x1b[?25h\x1b[?1049l";
const TOP_LEFT = "\x1b[H";
const CLEAR_LINE = "\x1b[2K";
const CLEAR_BELOW = "\x1b[J";

function fitted(text: string): string[] {
  const lines = text.split("\n");
  const room = Math.max(1, (Deno.consoleSize().rows || Infinity) - 1);
  if (lines.length <= room) return lines;
  return [...lines.slice(0, room - 1), `… and ${lines.length - room + 1} more lines`];
}

function draw(text: string): void {
  writeRaw(TOP_LEFT + fitted(text).map((line) => `${CLEAR_LINE}${line}\n`).join("") + CLEAR_BELOW);
}

/** With `inPlace` off, each text is printed after the last, as suits a pipe. */
export async function watch(render: () => Promise<string>, inPlace: boolean): Promise<never> {
  if (inPlace) {
    writeRaw(ENTER_SCREEN);
    onEndingSignal((signal) => Deno.exit(128 + ENDING_SIGNALS[signal]));
  }
  const leave = () => inPlace && writeRaw(LEAVE_SCREEN);
  globalThis.addEventListener("unload", leave);
  try {
    while (true) {
      (inPlace ? draw : printLine)(await render());
      await sleep(REDRAW_MS);
    }
  } finally {
    // An error must be printed on the screen that stays.
    globalThis.removeEventListener("unload", leave);
    leave();
  }
}
