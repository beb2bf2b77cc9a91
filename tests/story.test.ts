// The main job from start to end, on a copy of the built file alone.
import assert from "node:assert/strict";
import { browserTest } from "./support/browser.ts";
import { freePort } from "./support/home.ts";
import { installAlone } from "./support/install-alone.ts";
import { eventually, isAlive } from "./support/wait.ts";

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
