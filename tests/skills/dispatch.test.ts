import assert from "node:assert/strict";
import { Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";
import { Terminal } from "./terminal.ts";

function script(home: Home, path: string, body: string) {
  home.writeExecutable(`DD/skills/${path}`, `#!/bin/sh\n${body}\n`);
}

Deno.test("a command has the caller's input, words and status, in either spelling", async () => {
  await using home = new Home();
  script(home, "kit/cli/go.d/10-greedy", "cat");
  script(home, "kit/cli/go", 'printf "%s|" "$@" "$(cat)"; exit 7');
  for (const name of [["kit.go"], ["skill", "kit", "go"]]) {
    const { code, stdout } = await home.run([...name, "a b", "--help", ""], { input: "in" });
    assert.deepEqual([code, stdout], [7, "a b|--help||in|"]);
  }
  assert.match((await home.run(["skills", "instal"])).stderr, /Did you mean install\?/);
  assert.match((await home.run(["skill", "kit"])).stderr, /A command of kit is missing/);
});

Deno.test("names with dots, and nested skills, are found; a disabled one is not run", async () => {
  await using home = new Home();
  script(home, "my.kit/skills/bud/cli/v1.2", "echo $DEVELOPER_DASHBOARD_SKILL_COMMAND");
  assert.equal(await home.output(["my.kit.bud.v1.2"]), "v1.2\n");
  home.write("DD/skills/my.kit/skills/bud/.disabled", "");
  assert.match((await home.run(["my.kit.bud.v1.2"])).stderr, /my\.kit\.bud is disabled/);
});

Deno.test("[[STOP]] skips the later hooks, and PATH stays as it was", async () => {
  await using home = new Home();
  script(home, "kit/cli/go.d/1", "echo '[[STOP]]' >&2");
  script(home, "kit/cli/go.d/2", "echo skipped");
  script(home, "kit/cli/go", 'echo "$PATH"');
  assert.equal(await home.output(["kit.go"]), `${home.env.PATH}\n`);
});

Deno.test("a signal reaches the command, and death by one is 128 plus its number", async () => {
  await using home = new Home();
  script(home, "kit/cli/wait", "trap 'exit 9' TERM; echo ready; while :; do sleep 0.05; done");
  script(home, "kit/cli/die", "kill -KILL $$");
  let pid = 0;
  const { code } = await home.run(["kit.wait"], {
    onStart: (started) => pid = started,
    onStdout: () => Deno.kill(pid, "SIGTERM"),
  });
  assert.equal(code, 9);
  assert.equal((await home.run(["kit.die"])).code, 137);
});

testWith(["tmux"], "a command can ask on the terminal and handle Ctrl-C itself", async () => {
  await using home = new Home();
  await using terminal = new Terminal(home);
  const ask = `[ -t 0 ] && printf 'Name? ' && read -r name && echo "Hello $name"`;
  script(
    home,
    "kit/cli/ask",
    `trap 'echo tidied; exit 5' INT; ${ask}; while :; do sleep 0.05; done`,
  );
  await terminal.start("dashboard kit.ask");
  await terminal.shows(/Name\?/);
  await terminal.press("you", "Enter");
  await terminal.shows(/Hello you/);
  await terminal.press("C-c");
  await terminal.shows(/tidied\nstatus 5/);
});
