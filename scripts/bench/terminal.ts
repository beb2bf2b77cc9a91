// A plain sh on a pseudo-terminal, which `script` of util-linux provides.
import { within } from "../../runtime/deadline.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { withoutTerminalCodes } from "../../runtime/text/printable.ts";
import { sleep } from "../../runtime/time.ts";
import type { Home } from "../../tests/support/home.ts";

const ANSWER_TIMEOUT_MS = 20_000;
/** Lets the line editor finish with the typed text, which is no part of a prompt's time. */
const TYPING_PAUSE_MS = 25;

export class Terminal {
  private readonly child;
  private readonly input;
  private readonly output;

  constructor(home: Home, cwd: string) {
    const argv = ["script", "-qc", "stty cols 200 rows 50; PS1='sh: ' exec sh", "/dev/null"];
    const program = { argv, cwd: home.at(cwd), env: home.env };
    this.child = spawnProgram(program, { stdin: "piped", stdout: "piped" });
    this.input = this.child.stdin.getWriter();
    this.output = this.child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  }

  /** The milliseconds from Enter until `shows` matches what follows the start of the command. */
  async time(command: string, shows: RegExp): Promise<number> {
    await this.input.write(toBytes(`echo '=''='; ${command}`));
    await sleep(TYPING_PAUSE_MS);
    const start = performance.now();
    await this.input.write(toBytes("\r"));
    let text = "";
    while (!shows.test(withoutTerminalCodes(text.split("==\r\n")[1] ?? ""))) {
      const chunk = await within({ timeoutMs: ANSWER_TIMEOUT_MS }, this.output.read());
      if (!chunk || chunk.done) throw new Error(`After ${command}, no ${shows} in:\n${text}`);
      text += chunk.value;
    }
    return performance.now() - start;
  }

  async leaveShell(): Promise<void> {
    await this.time("exit", /sh: $/);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    // Its shells end with their terminal.
    this.child.kill("SIGKILL");
    await this.child.status;
  }
}
