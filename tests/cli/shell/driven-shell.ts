// A real bash, zsh or fish with the bootstrap loaded, which a test steps through one prompt at a time.
import assert from "node:assert/strict";
import { type DrawingShell, quoteFor } from "../../../cli/shell/syntax.ts";
import { linesOf } from "../../../runtime/files/streams.ts";
import { spawnProgram } from "../../../runtime/programs/spawn.ts";
import { toBytes } from "../../../runtime/text/decode.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";

const DONE = "--done--";
const SHOW_PROMPT = {
  bash: `eval "$PROMPT_COMMAND"; printf '%s\\n' "\${PS1@P}"`,
  zsh: `for hook in "\${precmd_functions[@]}"; do $hook; done; print -rP -- "$PS1"`,
  fish: "emit fish_prompt; true; fish_prompt; echo",
};
const START = {
  bash: ["bash", "--norc"],
  zsh: ["zsh", "-f"],
  // fish would read all of its input before running any, and its event handlers are not redirected.
  fish: ["sh", "-c", "exec fish -N -c 'while read --null --global code; eval $code; end' 2>&1"],
};

function comparable(prompt: string): string {
  const untimed = prompt.replace(/^\(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\)/m, "(TIME)");
  return untimed.replaceAll("\x01", "").replaceAll("\x02", "");
}

export class DrivenShell {
  private readonly child;
  private readonly input;
  private readonly output;
  private flags = "";

  constructor(private readonly home: Home, readonly name: DrawingShell) {
    const program = { argv: START[name], cwd: home.path, env: home.env };
    this.child = spawnProgram(program, { stdin: "piped", stdout: "piped" });
    this.input = this.child.stdin.getWriter();
    this.output = linesOf(this.child.stdout);
  }

  /** Loads the bootstrap, with a wrapper that notes each start of dashboard that it waits for. */
  async load(flags = "", executable = "dashboard"): Promise<void> {
    this.flags = flags.replace("--env", "");
    const calls = this.home.write("../calls", "");
    const script = `#!/bin/sh\n[ -p /dev/stdout ] && [ "$2" != --refresh ] && echo >>${calls}\n` +
      `exec ${this.home.bin}/dashboard "$@"\n`;
    const wrapper = this.home.writeExecutable("../counting", script);
    const call = `${executable} shell ${this.name} ${flags}`;
    await this.run(
      this.name === "fish"
        ? `${call} | source; set -g _dashboard_bin ${wrapper}`
        : `eval "$(${call})"; _dashboard_bin=${wrapper}`,
    );
  }

  async cd(path: string): Promise<void> {
    assert.equal(await this.run(`cd ${quoteFor(this.name, this.home.at(path))}`), "");
  }

  async unset(variable: string): Promise<void> {
    await this.run(`${this.name === "fish" ? "set --erase" : "unset"} ${variable}`);
  }

  /** Gives what the code printed, on either stream. */
  async run(code: string): Promise<string> {
    const block = this.name === "fish"
      ? `begin; ${code}\nend 2>&1 </dev/null; echo ${DONE}\0`
      : `{ ${code}\n} 2>&1 </dev/null; echo ${DONE}\n`;
    await this.input.write(toBytes(block));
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

/** A home with a `docker` on PATH, in which every shell finds the same state. */
export function shellHome(): Home {
  const home = new Home();
  home.writeExecutable("../bin/docker", "#!/bin/sh\n");
  // Run as root, fish resets USER, and with it the default place of state.
  if (Deno.uid() === 0) home.env.USER = "root";
  return home;
}

type ShellTest = (shell: DrivenShell, home: Home, name: DrawingShell) => Promise<void>;

/** Registers `test` for each shell, with the bootstrap loaded unless `flags` is null. */
export function inShells(
  names: readonly DrawingShell[],
  title: string,
  test: ShellTest,
  flags: string | null = "",
) {
  for (const name of names) {
    // Each takes seconds, so bash's are tagged too.
    testWith([name, "ss"], `${name}: ${title}`, async () => {
      await using home = shellHome();
      await using shell = new DrivenShell(home, name);
      if (name !== "fish") await shell.run("set -u");
      if (flags !== null) await shell.load(flags);
      await test(shell, home, name);
    });
  }
}
