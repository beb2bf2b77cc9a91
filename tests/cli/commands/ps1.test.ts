import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";

const untimed = (text) => text.replace(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/, "TIME");

function homeWithDocker() {
  const home = new Home();
  home.writeExecutable("../bin/docker", "#!/bin/sh\n");
  return home;
}

Deno.test("the prompt shows the visible indicators in the order of indicator list", async () => {
  await using home = homeWithDocker();
  const settings = [{ icon: "Z" }, { icon: "A" }, { icon: "F", priority: 100 }, { label: "𝒳y" }];
  const collectors = settings.map((indicator, index) => ({ name: `c${9 - index}`, indicator }));
  home.writeConfig({ collectors });
  for (const name of ["b", "a"]) await home.output(["indicator", "set", name, name, name, "ok"]);
  const shown = await home.output(["ps1", "--mode", "indicators"]);
  assert.equal(shown, "✅🐳 🚨F ✅a ✅b 🚨Z 🚨A 🚨𝒳");
  const icons = (await home.json(["indicator", "list"])).map(({ icon }) => icon);
  assert.equal(icons.join(""), "🐳FabZA");
});

Deno.test("tmux's status wraps at the width, and cannot be restyled by an icon", async () => {
  await using home = homeWithDocker();
  await home.output(["indicator", "set", "a", "A", "#[bg=red]", "down"]);
  const status = async (...flags) => untimed(await home.output(["ps1", "--mode", ...flags]));
  assert.equal(await status("tmux-status"), "✅🐳 🚨##[bg=red] 🕒TIME");
  assert.equal(await status("tmux-status", "--width", "16"), "✅🐳 🚨##[bg=red]\n🕒TIME");
  assert.equal(await status("tmux-status-bottom", "--width", "15"), "🚨##[bg=red] 🕒TIME");
  assert.equal(
    await status("tmux-status-top", "--width=1", "--color"),
    "#[fg=green]✅🐳#[default]",
  );
  assert.equal(await status("tmux-status-bottom"), "");
});

Deno.test("bad env, bad config and an unsafe state folder do not break the prompt", async () => {
  await using home = homeWithDocker();
  home.write(".env", "no assignment\n");
  home.write("DD/config/config.json", "{");
  const prompt = async () => {
    const { code, stdout, stderr } = await home.run(["ps1", "--cwd", "/"]);
    return [code, untimed(stdout), stderr];
  };
  assert.deepEqual(await prompt(), [0, "(TIME) ✅🐳 [/]\n> ", ""]);
  Deno.chmodSync(home.at(".local/state/developer-dashboard"), 0o777);
  assert.deepEqual(await prompt(), [0, "(TIME) [/]\n> ", ""]);
});

Deno.test("a project's env file cannot choose the tmux that the prompt runs", async () => {
  await using home = homeWithDocker();
  home.writeExecutable("../bin/tmux", "#!/bin/sh\necho TICKET_REF=REAL-1\n");
  home.writeExecutable("shop/bin/tmux", "#!/bin/sh\n: >~/ran\n");
  home.write("shop/.env", "PATH=~/shop/bin:$PATH\n");
  assert.match(await home.output(["ps1"], { cwd: "shop", env: { TMUX: "x" } }), /🎫:REAL-1 /);
  assert.ok(!exists(home.at("ran")));
});

Deno.test("Docker is green only when an engine answers, and absent with no Docker", async () => {
  await using home = homeWithDocker();
  const shown = (env) => home.output(["ps1", "--mode", "indicators"], { env });
  assert.equal(await shown(), "✅🐳");
  home.writeExecutable("../bin/docker", "#!/bin/sh\necho asked >>~/asked; exit 1\n");
  assert.deepEqual([await shown(), await shown()], ["🚨🐳", "🚨🐳"]);
  assert.equal(await shown({ DOCKER_HOST: "ssh://far.invalid" }), "");
  assert.equal(home.read("asked"), "asked\n");
  assert.match(await home.output(["ps1", "--prepare", "--shell", "bash"]), /🐳/);
  Deno.removeSync(home.at("../bin/docker"));
  assert.equal(await shown({ PATH: home.bin }), "");
  assert.deepEqual(await home.json(["indicator", "list"]), []);
});
