import assert from "node:assert/strict";
import { remove } from "../../../runtime/files/store.ts";
import { freePort, Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually, isAlive } from "../../support/wait.ts";
import { answers, hanging, looping, pidOf, status, untilLooping } from "./scene.ts";

const quick = (name, keys = {}) => ({ name, command: "true", interval: 600, ...keys });

function saveByRename(home, config) {
  const text = typeof config === "string" ? config : JSON.stringify(config);
  Deno.renameSync(home.write("DD/config/.swap", text), home.at("DD/config/config.json"));
}

Deno.test("collectors come and go with the config, but one stopped by name stays stopped", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [hanging("old"), quick("benched"), quick("off")] });
  const url = await home.serve();
  const child = await pidOf(home, "old");
  await home.output(["collector", "stop", "benched"]);
  saveByRename(home, {
    collectors: [quick("benched"), quick("off", { disable: 1 }), quick("new")],
  });
  await untilLooping(home, "housekeeper new");
  await eventually("the old run has ended", () => !isAlive(child));
  assert.equal((await status(home)).url, url);
});

Deno.test("a broken config keeps the last good one running, and shows its error", async () => {
  await using home = new Home();
  const lamp = { command: "touch lit", cwd: "porch", interval: 0.2, indicator: { icon: "L" } };
  const good = { path_aliases: { porch: "~" }, collectors: [quick("lamp", lamp)] };
  home.writeConfig(good);
  const url = await home.serve();
  saveByRename(home, '{"collectors": [\n{');
  await eventually("it is logged", async () => /line 2/.test(await home.output(["log", "web"])));
  assert.match(await home.output(["status"]), /config\.json at line 2/);
  assert.equal(await looping(home), "housekeeper lamp");
  for (let round = 0; round < 2; round++) {
    await eventually("it runs on", () => remove(home.at("lit")));
  }
  assert.equal((await (await fetch(`${url}/system/status`)).json()).hash.lamp.alias, "L");
  saveByRename(home, good);
  await eventually("it is mended", async () => (await status(home)).problems.length === 0);
});

Deno.test("env files, skills and a new layer are taken up while it runs", async () => {
  await using home = new Home();
  home.write("acme/.developer-dashboard/config/config.json", "{}");
  home.write("acme/shop/file", "");
  home.writeConfig({
    collectors: [quick("say", { command: "echo $WORD >~/said", interval: 0.2 })],
  });
  const inShop = { cwd: "acme/shop" };
  const url = await home.serve([], inShop);
  home.write(".env", "WORD=fresh\n");
  await eventually("the variable is seen", () => home.read("said") === "fresh\n");
  home.write("DD/skills/pond/config/config.json", JSON.stringify({ collectors: [quick("level")] }));
  await untilLooping(home, "housekeeper say pond.level", inShop);
  const own = JSON.stringify({ collectors: [quick("own")] });
  home.write("acme/shop/.developer-dashboard/config/config.json", own);
  await untilLooping(home, "housekeeper say own pond.level", inShop);
  await home.output(["stop"], inShop);
  assert.equal(await answers(url), false);
});

Deno.test("the web service moves to a port that is written into the config", async () => {
  await using home = new Home();
  const before = await home.serve();
  const port = freePort();
  saveByRename(home, { web: { port } });
  await eventually("it has moved", () => answers(`http://127.0.0.1:${port}`));
  assert.equal(await answers(before), false);
  assert.equal((await status(home)).url, `http://127.0.0.1:${port}`);
});

Deno.test("collector add keeps comments, refuses nonsense, and shows in status and metrics", async () => {
  await using home = new Home();
  home.write("DD/config/config.json", "{\n  // mine\n}\n");
  const url = await home.serve();
  const add = (...words) => home.output(["collector", "add", ...words]);
  await add('a"b', "--command", "echo 4.5", "--icon", "A");
  await add("sour", "--command", "exit 3", "--interval", "0.5");
  await assert.rejects(add("sour", "--command", "true"), /already/);
  await assert.rejects(add("x"), /Say what to run/);
  await assert.rejects(add("x", "--command", "true", "--interval", "soon"), /number above 0/);
  await assert.rejects(add("x", "--command", "true", "--cron", "daily"), /"cron" is "daily"/);
  assert.match(home.read("DD/config/config.json"), /\/\/ mine/);

  const metrics = () => fetch(`${url}/system/metrics`).then((response) => response.text());
  await eventually("both have run", async () => (await metrics()).match(/_up\{/g).length === 3);
  const text = await metrics();
  assert.match(text, /^dashboard_collector_up\{collector="sour"\} 0$/m);
  assert.match(text, /^dashboard_collector_value\{collector="a\\"b"\} 4\.5$/m);
  assert.match(text, /^dashboard_collector_duration_seconds\{collector="sour"\} [\d.]+$/m);
  assert.doesNotMatch(text, /last_success_timestamp_seconds\{collector="sour"/);
  assert.match(await home.output(["status"]), /sour +✗ exit 3/);
});

Deno.test("status --watch shows a change without being run again", async () => {
  await using home = new Home();
  const ending = new AbortController();
  let seen = "";
  const onStdout = (chunk) => void (seen += new TextDecoder().decode(chunk));
  const watching = home.run(["status", "--watch"], { onStdout, signal: ending.signal });
  try {
    await eventually("it is drawn", () => seen.includes("Stopped"));
    await home.output(["indicator", "set", "backup", "Last backup", "B", "ok"]);
    await eventually("the change is drawn", () => seen.includes("Last backup"));
  } finally {
    ending.abort();
    await watching;
  }
});

for (const shell of ["bash", "zsh", "dash"]) {
  testWith(
    [shell],
    `a loop's command has empty input and its own exit code in ${shell}`,
    async () => {
      await using home = new Home();
      home.writeConfig({ collectors: [quick("it", { command: "# note\ncat; echo $#; exit 3" })] });
      await home.output(["collector", "start", "it"], { env: { SHELL: shell } });
      const inspect = () => home.json(["collector", "inspect", "it"]);
      await eventually("it has run", async () => (await inspect()).status.last_exit_code === 3);
      assert.equal((await inspect()).output.combined, "0\n");
    },
  );
}
