import assert from "node:assert/strict";
import { recordResult, runUnattended } from "../../../core/collectors/run.ts";
import { findFolder, readHistory, readLog, readStatus } from "../../../core/collectors/store.ts";
import { listFolder } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { eventually, isAlive } from "../../support/wait.ts";

function runOnly(home, keys, options = undefined) {
  home.writeConfig({ path_aliases: { yard: "~/yard" }, collectors: [{ name: "it", ...keys }] });
  return home.json(["collector", "run", "it"], options);
}

Deno.test("cwd takes ~, an alias and a root, and a missing one runs nothing", async () => {
  await using home = new Home();
  home.write("yard/file", "");
  const folders = { "~/yard": "yard", yard: "yard", config_root: "DD/config" };
  for (const [cwd, folder] of Object.entries(folders)) {
    assert.equal((await runOnly(home, { command: "pwd", cwd })).stdout, `${home.at(folder)}\n`);
  }
  await assert.rejects(runOnly(home, { command: "pwd", cwd: "~/shed" }), /no folder .*shed/);
});

Deno.test("a command runs under a shell that is no sh, with PATH as it was", async () => {
  await using home = new Home();
  const keys = { command: 'echo "$PATH ${GONE-unset} $N"', env: { GONE: null, N: 7 } };
  const { stdout } = await runOnly(home, keys, { env: { SHELL: "/usr/bin/fish", GONE: "x" } });
  assert.equal(stdout, `${home.env.PATH} unset 7\n`);
  assert.equal((await runOnly(home, { command: "kill -TERM $$" })).exit_code, 143);
});

Deno.test("TypeScript code prints and gives the exit code", async () => {
  await using home = new Home();
  const code = "const n: number = 6 * 7; console.log(n); return 3;";
  const { stdout, exit_code } = await runOnly(home, { code, lang: "ts" });
  assert.deepEqual([stdout, exit_code], ["42\n", 3]);
});

Deno.test("endless output is cut, in the result and in the log", async () => {
  await using home = new Home();
  const { stdout, stderr } = await runOnly(home, { command: "yes | head -c 6000000" });
  assert.equal(stdout.length, 4 << 20);
  assert.match(stderr, /beyond 4 MiB was dropped/);
  assert.ok(readLog(await home.runtime(), "it").length < 70_000);
});

Deno.test("an icon is rendered from non-ASCII JSON, even of a failed run, and then kept", async () => {
  await using home = new Home();
  const indicator = { icon: "[% data.0 %]°" };
  const shown = async () => (await home.json(["indicator", "list"]))[0];
  await runOnly(home, { command: `echo '["Zürich"]'; exit 2`, indicator });
  assert.partialDeepStrictEqual(await shown(), { icon: "Zürich°", status: "error" });
  const { exit_code, stderr } = await runOnly(home, { command: "echo words", indicator });
  assert.equal(exit_code, 255);
  assert.match(stderr, /needs JSON/);
  assert.equal((await shown()).icon, "Zürich°");
});

Deno.test("on_change runs on each flip, and not on a first success or a repeat", async () => {
  await using home = new Home();
  const variables = ["NAME", "PREVIOUS_STATE", "STATE"].map((it) =>
    `$DEVELOPER_DASHBOARD_COLLECTOR_${it}`
  );
  const on_change = `echo ${variables.join(" ")} >>flips`;
  for (const code of [0, 0, 1, 2, 0]) await runOnly(home, { command: `exit ${code}`, on_change });
  assert.equal(home.read("flips"), "it ok error\nit error ok\n");
});

Deno.test("history and log stay bounded, and keep the latest runs", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  for (let n = 1; n <= 900; n++) {
    const outcome = { code: 0, stdout: `${n}\n`, stderr: "x".repeat(3000), timedOut: false };
    await recordResult({ runtime, collector: { name: "busy" } }, outcome);
  }
  const values = readHistory(runtime, "busy").map(({ value }) => value);
  assert.deepEqual(values, Array.from({ length: 200 }, (_, index) => 701 + index));
  const folder = findFolder(runtime, "busy");
  const sizes = listFolder(folder).map((file) => Deno.statSync(`${folder}/${file}`).size);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 1_200_000);
  assert.match(readLog(runtime, "busy"), /^=== collector busy [^]*\n900\n/);
  const [last] = await home.json(["collector", "history", "busy", "-n", "1"]);
  assert.partialDeepStrictEqual(last, { value: 900, ok: true, exit_code: 0, timed_out: false });
});

Deno.test("a run whose process was killed does not stay active", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const killed = runOnly(home, { command: "echo $PPID $$ >pids; exec sleep 600", timeout: 600 });
  const pids = await eventually("it runs", () => /(\d+) (\d+)\n/.exec(home.read("pids")));
  const [runner, child] = pids.slice(1).map(Number);
  assert.equal(readStatus(runtime, "it").active_runs, 1);
  Deno.kill(runner, "SIGKILL");
  Deno.kill(child, "SIGKILL");
  await assert.rejects(killed);
  await eventually("it has gone", () => !isAlive(runner));
  assert.partialDeepStrictEqual(readStatus(runtime, "it"), { running: 0, active_runs: 0 });
});

Deno.test("corrupt state reads as never run, and the next run heals it", async () => {
  await using home = new Home();
  await runOnly(home, { command: "echo 1" });
  const folder = findFolder(await home.runtime(), "it");
  for (const file of ["status.json", "job.json", "history"]) home.write(`${folder}/${file}`, "{\0");
  const { job, status } = await home.json(["collector", "inspect", "it"]);
  assert.deepEqual([job, status], [{}, {}]);
  await runOnly(home, { command: "echo 2" });
  assert.equal((await home.json(["collector", "status", "it"])).last_success, 1);
  assert.deepEqual((await home.json(["collector", "history", "it"])).map((it) => it.value), [2]);
});

Deno.test("a skill's collector has the skill's environment, and users can override it", async () => {
  await using home = new Home();
  const collectors = [{ name: "level", command: "echo $DEPTH $UNIT", env: { UNIT: "cm" } }];
  home.write("DD/skills/pond/config/config.json", JSON.stringify({ collectors }));
  home.write("DD/skills/pond/.env", "DEPTH=84\n");
  home.writeConfig({ collectors: [{ name: "pond.level", env: { UNIT: "in" } }] });
  assert.equal((await home.json(["collector", "run", "pond.level"])).stdout, "84 in\n");
});

Deno.test("a loop's run is ended with its children, also in the instant of its start", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const command = "sleep 600 & echo $! >pid$F; wait";
  const run = { runtime, config: {}, collector: { name: "it", command, timeout: 600 } };
  await runUnattended({ ...run, signal: AbortSignal.abort() });
  assert.equal(readStatus(runtime, "it").running, 0);

  const stopping = new AbortController();
  const running = runUnattended({
    ...run,
    collector: { ...run.collector, env: { F: "later" } },
    signal: stopping.signal,
  });
  const child = await eventually("it runs", () => Number(home.read("pidlater")));
  stopping.abort();
  await running;
  assert.equal(isAlive(child), false);
});
