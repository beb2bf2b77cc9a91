import type { Home } from "../support/home.ts";
import { eventually } from "../support/wait.ts";

/** One command line in a tmux of its own. When it ends, the screen says with what status. */
export class Terminal {
  constructor(private readonly home: Home) {}

  private async tmux(...args: string[]) {
    const argv = ["tmux", "-u", "-f", "/dev/null", "-S", `${this.home.box}/tmux`, ...args];
    return (await this.home.exec(argv)).stdout;
  }

  start(line: string) {
    return this.tmux(
      "new-session",
      "-d",
      "-x",
      "200",
      `trap : INT; ${line}; echo "status $?"; cat`,
    );
  }

  press(...keys: string[]) {
    return this.tmux("send-keys", ...keys);
  }

  shows(pattern: RegExp) {
    return eventually(`the screen shows ${pattern}`, async () => {
      return pattern.test(await this.tmux("capture-pane", "-p"));
    });
  }

  async [Symbol.asyncDispose]() {
    await this.tmux("kill-server");
  }
}
