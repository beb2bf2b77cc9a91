// The progress board: finished steps scroll up, while the running and waiting ones are redrawn.
import { commandLine } from "../../skills/dependencies/run.ts";
import type { Progress, Step } from "../../skills/dependencies/step.ts";
import { withoutCredentials } from "../../skills/source.ts";
import { paint, printable, type Style, warn, writeRaw } from "../frame/output.ts";

const ERASE_BELOW = "\r\x1b[J";
const WRAP_OFF = "\x1b[?7l";
const WRAP_ON = "\x1b[?7h";
// deno-lint-ignore no-control-regex
const ESCAPE_SEQUENCE = /\x1b\[[\d;?]*[A-Za-z]/g;

function styled(style: Style, text: string): string {
  return paint(style, printable(text), Deno.stderr);
}

function row(mark: string, style: Style, step: Step): string {
  const manifest = styled("dim", step.manifest.padEnd("requirements.txt".length));
  return `  ${styled(style, mark)} ${manifest} ${printable(commandLine(step))}`;
}

/** Leaves the cursor at the top of what it drew, so that whatever comes next can erase it. */
function drawLive(lines: string[]): void {
  const up = lines.length > 1 ? `\x1b[${lines.length - 1}A` : "";
  writeRaw(`${ERASE_BELOW}${WRAP_OFF}${lines.join("\n")}${WRAP_ON}${up}\r`, Deno.stderr);
}

function keep(line: string): void {
  writeRaw(ERASE_BELOW, Deno.stderr);
  warn(line);
}

function terminalProgress(): Progress {
  let running = "";
  let waiting: string[] = [];
  globalThis.addEventListener("unload", () => writeRaw(ERASE_BELOW, Deno.stderr));
  return {
    fetching({ name, text }) {
      keep(`${styled("bold", name)} ${styled("dim", `from ${withoutCredentials(text)}`)}`);
    },
    started(step, later) {
      running = row("→", "cyan", step);
      waiting = later.map((next) => row("·", "dim", next));
      // A request for a password needs the screen to itself.
      if (step.command[0] === "sudo") keep(running);
      else drawLive([running, ...waiting]);
    },
    printed(text) {
      const lastLine = text.replace(ESCAPE_SEQUENCE, "").trimEnd().split(/[\r\n]/).at(-1)!;
      drawLive([running, `      ${styled("dim", lastLine)}`, ...waiting]);
    },
    ended: (step, succeeded) => keep(succeeded ? row("✓", "green", step) : row("✗", "red", step)),
    note: (text) => keep(styled("yellow", text)),
  };
}

/** A board on a terminal; anywhere else, only the notes. */
export function installProgress(): Progress {
  if (Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb") return terminalProgress();
  const quiet = () => {};
  const note = (text: string) => warn(printable(text));
  return { fetching: quiet, started: quiet, printed: quiet, ended: quiet, note };
}
