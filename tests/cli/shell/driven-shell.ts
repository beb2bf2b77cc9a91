// A real bash or zsh with the bootstrap loaded, which a test steps through one prompt at a time.
import assert from "node:assert/strict";
import { linesOf } from "../../../runtime/files/streams.ts";
import { spawnProgram } from "../../../runtime/programs/spawn.ts";
import { toBytes } from "../../../runtime/text/decode.ts";
import type { Home } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";

const DONE = "--done--";
const SHOW_PROMPT = {
  bash: `eval "$PROMPT_COMMAND"; printf '%s\\n' "\${PS1@P}"`,
  zsh: `_dashboard_precmd; print -rP -- "$PS1"`,
};

function comparable(prompt: string): string {
  const untimed = prompt.replace(/^\(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\)/, "(TIME)");
  return untimed.replaceAll("\x01", "").replaceAll("\x02", "");
}

export class DrivenShell {
  private readonly child;
  private readonly input;
  private readonly output;
  private flags = "";

  constructor(private readonly home: Home, private readonly name: "bash" | "zsh") {
    const argv = name === "bash" ? ["bash", "--norc"] : ["zsh", "-f"];
    const program = { argv, cwd: home.path, env: home.env };
    this.child = spawnProgram(program, { stdin: "piped", stdout: "piped" });
    this.input = this.child.stdin.getWriter();
    this.output = linesOf(this.child.stdout);
  }

  /** Loads the bootstrap, with a wrapper that notes each time that it starts dashboard. */
  async load(flags = ""): Promise<void> {
    this.flags = flags;
    const calls = this.home.write("../calls", "");
    const script = `#!/bin/sh\necho >>${calls}\nexec ${this.home.bin}/dashboard "$@"\n`;
    const wrapper = this.home.writeExecutable("../counting", script);
    await this.run(`eval "$(dashboard shell ${this.name} ${flags})"; _dashboard_bin=${wrapper}`);
  }

  /** Gives what the code printed, on either stream. */
  async run(code: string): Promise<string> {
    await this.input.write(toBytes(`{ ${code}\n} 2>&1 </dev/null; echo ${DONE}\n`));
    const lines = [];
    while (true) {
      const { value, done } = await this.output.next();
      assert.ok(!done, `${this.name} ended during: ${code}\n${lines.join("\n")}`);
      if (value.endsWith(DONE)) return [...lines, value.slice(0, -DONE.length)].join("\n");
      lines.push(value);
    }
  }

  async prompt() {
    this.home.write("../calls", "");
    const text = comparable(await this.run(SHOW_PROMPT[this.name])).replace(/\n$/, "");
    return { text, startedDashboard: this.home.read("../calls") !== "" };
  }

  /**
   * The very next prompt must be that of `ps1` and hold `expected`. `drawn` says when the shell
   * must manage without `ps1`: "at once", "soon", or "never".
   */
  async agrees(expected: string, drawn = "soon", ps1Flags = ""): Promise<void> {
    const first = await this.prompt();
    const wanted = comparable(await this.run(`dashboard ps1 ${this.flags} ${ps1Flags}`));
    assert.equal(first.text, wanted);
    assert.ok(wanted.includes(expected), `${JSON.stringify(expected)} is not in ${wanted}`);
    if (drawn === "at once") return assert.ok(!first.startedDashboard, `ps1 ran for ${wanted}`);
    const later = await eventually(`${wanted} is drawn ${drawn} by the shell`, async () => {
      const prompt = await this.prompt();
      return prompt.startedDashboard === (drawn === "never") && prompt;
    });
    assert.equal(later && later.text, wanted);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.input.close();
    await this.output.return(undefined);
    await this.child.status;
  }
}
