import assert from "node:assert/strict";
import { SaxesParser } from "saxes";
import { linesFrom, send } from "../../../cli/daemon/protocol.ts";
import { serviceFiles, stateFolderPath } from "../../../runtime/state/folders.ts";
import { freePort, Home } from "../../support/home.ts";
import { eventually, isAlive } from "../../support/wait.ts";
import { answers, hanging, looping, pidOf, status } from "./scene.ts";

const address = (port) => ["--host", "127.0.0.1", "--port", `${port}`];
const savedWeb = (home) => JSON.parse(home.read("DD/config/config.json")).web;

Deno.test("several serves at once give one service, and stop leaves no process", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [hanging("stuck")] });
  const flags = address(freePort());
  const all = await Promise.all([1, 2, 3, 4].map(() => home.json(["serve", ...flags])));
  assert.equal(new Set(all.map(({ pid }) => pid)).size, 1);
  const child = await pidOf(home, "stuck");
  assert.equal((await home.json(["stop", "-o", "json"])).web_pid, all[0].pid);
  assert.equal(isAlive(child), false);
  await eventually("the service has gone", () => !isAlive(all[0].pid));
  const { running, last_exit_code } = await home.json(["collector", "status", "stuck"]);
  assert.deepEqual([running, last_exit_code], [0, null]);
});

Deno.test("serve returns inside $(…), names the overview, and outlives its shell's group", async () => {
  await using home = new Home();
  const port = freePort();
  await home.run(["collector", "list"]);
  const script = `served=$(dashboard serve ${
    address(port).join(" ")
  } 2>&1); echo "$served"; kill -HUP 0`;
  const { stdout } = await home.exec(["sh", "-c", script]);
  assert.ok(stdout.includes(`http://127.0.0.1:${port}/system/overview`));
  assert.ok(await answers(`http://127.0.0.1:${port}`));
});

Deno.test("a taken port is a clear error that starts and saves nothing", async () => {
  await using home = new Home();
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  home.writeConfig({});
  const { code, stderr } = await home.run(["serve", ...address(taken.addr.port)]);
  assert.equal(code, 1);
  assert.match(stderr, /already in use/);
  assert.equal((await status(home)).running, false);
  assert.equal(savedWeb(home), undefined);

  const url = await home.serve();
  await assert.rejects(home.output(["serve", ...address(taken.addr.port)]), /already in use/);
  assert.ok(await answers(url));
});

Deno.test("flags are remembered and undone, and serve workers keeps the address", async () => {
  await using home = new Home();
  const url = await home.serve(["--no-endit", "--no-indicator"]);
  await home.output(["restart", "--editor"]);
  assert.partialDeepStrictEqual(savedWeb(home), { no_editor: 0, no_indicators: 1 });
  assert.deepEqual(await home.json(["serve", "workers", "2"]), { workers: 2 });
  await home.output(["stop"]);
  assert.ok(isAlive((await home.json(["serve", "workers", "3"])).pid));
  assert.ok(await answers(url));
  assert.equal(savedWeb(home).workers, 3);
  await assert.rejects(home.output(["serve", "--ssl", "--no-ssl"]), /not both/);
  await assert.rejects(home.output(["serve", "workers", "0"]), /1 or more/);
});

Deno.test("a broken config keeps restart from stopping anything, but not stop", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [hanging("stuck")] });
  const url = await home.serve();
  home.write("DD/config/config.json", "{");
  await assert.rejects(home.output(["restart"]), /line 1/);
  assert.ok(await answers(url));
  assert.match(await home.output(["stop", "collector", "stuck"]), /stuck +stopped/);
  await home.output(["stop"]);
  assert.equal(await answers(url), false);
});

Deno.test("a loop has its starter's folder and variables, and the last part ends the process", async () => {
  await using home = new Home();
  home.write("yard/file", "");
  home.writeConfig({ collectors: [{ name: "where", command: "echo $PWD $WHO >~/seen" }] });
  await home.serve();
  const options = { cwd: "yard", env: { WHO: "starter" } };
  const pid = await home.json(["collector", "start", "where"], options);
  await eventually("it has run", () => home.read("seen") === `${home.at("yard")} starter\n`);
  await home.output(["stop", "web"]);
  assert.equal(await looping(home), "housekeeper where");
  await home.output(["stop", "collector"]);
  await eventually("the service has gone", () => !isAlive(pid));
});

Deno.test("a project's stop leaves home's service alone, and says where it is", async () => {
  await using home = new Home();
  home.write("shop/.developer-dashboard/config/config.json", "{}");
  const url = await home.serve();
  assert.match((await home.run(["stop"], { cwd: "shop" })).stderr, /A service runs for/);
  assert.ok(await answers(url));
});

Deno.test("in the foreground it survives a restart, and a signal ends its children", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [hanging("stuck")] });
  let pid;
  const onStart = (started) => pid = started;
  const attached = home.run(["serve", "--foreground", ...address(freePort())], { onStart });
  const first = await pidOf(home, "stuck");
  assert.equal((await home.json(["restart", "-o", "json"])).web_pid, pid);
  await assert.rejects(home.output(["serve", "--foreground"]), /running already/);
  await eventually("it runs again", async () => await pidOf(home, "stuck") !== first);
  const second = await pidOf(home, "stuck");
  Deno.kill(pid, "SIGTERM");
  assert.equal((await attached).code, 0);
  assert.deepEqual([first, second].filter(isAlive), []);
});

Deno.test("the channel obeys only who knows its token, also where a socket's path is too long", async () => {
  await using home = new Home();
  home.env.DEVELOPER_DASHBOARD_STATE_ROOT = home.at("long".repeat(30));
  const url = await home.serve();
  const { contact } = serviceFiles(stateFolderPath(await home.runtime()));
  assert.equal(Deno.statSync(contact).mode & 0o077, 0);
  using connection = await Deno.connect(JSON.parse(home.read(contact)).address);
  await send(connection, { token: "mistaken", verb: "stop", input: { web: true } });
  assert.deepEqual(await Array.fromAsync(linesFrom(connection)), []);
  assert.equal((await status(home)).url, url);
});

Deno.test("units hold an awkward folder as text, and no secret of the shell", async () => {
  await using home = new Home();
  const cwd = "a <b> & 100%";
  home.write(`${cwd}/file`, "");
  const unit = (manager) =>
    home.output(["serve", "--print-unit", manager, "--port", "8080"], {
      cwd,
      env: { KEY: "hush" },
    });
  const systemd = await unit("systemd");
  assert.ok(systemd.includes(`WorkingDirectory=${home.path}/a <b> & 100%%\n`));
  assert.match(systemd, /^ExecStart="\/.*dashboard" "serve" "--foreground" "--port" "8080"$/m);
  const texts = [];
  const parser = new SaxesParser();
  parser.on("text", (text) => texts.push(text));
  parser.write(await unit("launchd")).close();
  assert.ok(texts.includes(home.at(cwd)) && texts.includes(home.env.PATH));
  assert.doesNotMatch(systemd + texts, /hush/);
  assert.equal((await status(home)).running, false);
});

Deno.test("restart keeps the port that open chose", async () => {
  await using home = new Home();
  const port = freePort();
  await home.output(["open", "--print", "--port", `${port}`]);
  await home.output(["restart"]);
  assert.ok(await answers(`http://127.0.0.1:${port}`));
});

Deno.test("the home service has none of the variables of the project it was started in", async () => {
  await using home = new Home();
  home.write("shop/.env", "WHO=shop");
  home.write("DD/.env", "WHO=home");
  home.writeConfig({
    collectors: [{ name: "who", command: "echo $WHO $PWD >~/seen", interval: 600 }],
  });
  await home.serve([], { cwd: "shop" });
  assert.equal(await eventually("it has run", () => home.read("seen")), `home ${home.path}\n`);
});
