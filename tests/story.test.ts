// The main job from start to end, and the README's examples, on a copy of the built file alone.
import assert from "node:assert/strict";
import { remove } from "../runtime/files/store.ts";
import { join } from "../runtime/path.ts";
import { findProgram } from "../runtime/programs/find.ts";
import { browserTest } from "./support/browser.ts";
import { EXECUTABLE, freePort, Home, ROOT } from "./support/home.ts";
import { testWith } from "./support/needs.ts";
import { eventually, isAlive } from "./support/wait.ts";

const SYSTEM_TOOLS = "sh git ps sleep mkdir mktemp tail head tar gzip chmod mv rm curl grep".split(
  " ",
);

/** Leaves the home with a copy of the executable and a PATH that has no Deno, Node or Perl. */
function installAlone(home) {
  remove(join(home.bin, "dashboard"));
  Deno.copyFileSync(EXECUTABLE, join(home.bin, "dashboard"));
  for (const tool of SYSTEM_TOOLS) {
    Deno.symlinkSync(findProgram(tool, home.env), join(home.bin, tool));
  }
  home.env.PATH = home.bin;
  delete home.env.XDG_CACHE_HOME;
}

browserTest("collectors, prompt, page and skill work from one file", async ({ home, page }) => {
  installAlone(home);
  const every = { interval: 0.2, cwd: "home" };
  home.writeConfig({
    collectors: [
      { name: "gate", ...every, command: "test -e open", indicator: { icon: "GATE" } },
      { name: "typed", ...every, lang: "ts", code: "print(Deno.pid as number)", indicator: {} },
      { name: "hung", ...every, command: "sleep 600 & echo $! >hung; wait", timeout: 600 },
    ],
  });
  home.write(
    "DD/dashboards/deck",
    "TITLE: Deck\n---\nSTASH: n => 2\n---\nHTML: <h1>[% n * 21 %]</h1>",
  );
  const port = freePort();
  const { pid } = await home.json(["serve", "--host", "127.0.0.1", "--port", `${port}`]);

  const prompts = (text) => async () => (await home.output(["ps1"])).includes(text);
  await eventually("both have run", prompts("🚨GATE ✅t"));
  home.write("open", "");
  await eventually("the next run passes", prompts("✅GATE"));

  await page.goto(`http://127.0.0.1:${port}/app/deck`);
  assert.equal(await page.title(), "Deck");
  await page.getByRole("heading", { name: "42" }).waitFor();
  await page.locator("dashboard-bar [data-state=ok]", { hasText: "GATE" }).waitFor();

  home.write("repo/.env", "VERSION=1.0");
  home.writeExecutable("repo/cli/cmd", '#!/bin/sh\necho "$DEVELOPER_DASHBOARD_SKILL_NAME got $1"');
  await home.output(["skills", "install", await home.commitAll("repo")]);
  assert.equal(await home.output(["repo.cmd", "this"]), "repo got this\n");

  const { stdout: scriptHost } = await home.json(["collector", "output", "typed"]);
  const started = [pid, Number(home.read("hung")), Number(scriptHost)];
  assert.deepEqual(started.slice(0, 2).map(isAlive), [true, true]);
  await home.output(["stop"]);
  assert.deepEqual(started.filter(isAlive), []);
});

/** Each `$ command` of the README's console blocks, with the lines shown below it. */
function readmeExamples() {
  const blocks = Deno.readTextFileSync(join(ROOT, "README.md")).matchAll(/```console\n([^]*?)```/g);
  const examples = [...blocks].flatMap(([, block]) => block.split(/^\$ /m).slice(1));
  return examples.map((example) => example.trimEnd().split("\n"));
}

testWith(["git", "curl"], "the README's examples do what it shows", async () => {
  await using home = new Home();
  installAlone(home);
  const port = freePort();
  home.writeConfig({ web: { port } });
  const examples = readmeExamples();
  assert.ok(examples.length >= 10);
  try {
    for (const [command, ...shown] of examples) {
      const run = () => home.exec(["/bin/sh", "-c", command.replace(":7890", `:${port}`)]);
      const { code, stderr } = await run();
      assert.equal(code, 0, `${command}\n${stderr}`);
      for (const line of shown) {
        await eventually(
          `${command} prints ${line}`,
          async () => (await run()).stdout.includes(line),
        );
      }
    }
  } finally {
    await home.run(["stop"]);
  }
});
