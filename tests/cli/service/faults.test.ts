import assert from "node:assert/strict";
import * as fc from "fast-check";
import { exists, listFolder } from "../../../runtime/files/read.ts";
import { remove } from "../../../runtime/files/store.ts";
import { serviceFiles, stateFolderPath } from "../../../runtime/state/folders.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home } from "../../support/home.ts";
import { slowTest, testWith } from "../../support/needs.ts";
import { eventually, isAlive } from "../../support/wait.ts";
import { answers, hanging, pidOf, status, untilLooping } from "./scene.ts";

const ticking = { name: "tick", command: "echo 1", interval: 0.1 };

async function filesOf(home) {
  return serviceFiles(stateFolderPath(await home.runtime()));
}

async function runCount(home, name) {
  return (await home.json(["collector", "history", name])).length;
}

for (const next of ["stop", "serve"]) {
  testWith(["ps"], `after kill -9, ${next} ends what the service left running`, async () => {
    await using home = new Home();
    home.writeConfig({ collectors: [hanging("stuck")] });
    await home.serve();
    const [{ pid }, orphan] = [await status(home), await pidOf(home, "stuck")];
    Deno.kill(pid, "SIGKILL");
    await eventually("the service has gone", async () => !(await status(home)).running);
    assert.ok(isAlive(orphan));
    await home.output([next]);
    await eventually("the orphan has ended", () => !isAlive(orphan));
    assert.equal((await status(home)).running, next === "serve");
  });
}

testWith(["ps"], "kill -9 at any moment tears no file and leaves no orphan", async () => {
  await using home = new Home();
  const busy = Array.from({ length: 4 }, (_, n) => ({ ...ticking, name: `t${n}`, indicator: {} }));
  const command = "echo $$ >>pids; exec sleep 600";
  const breeder = { ...hanging("many"), command, interval: 0.02, mode: "multiple", multiple: 30 };
  home.writeConfig({ collectors: [...busy, breeder], web: { host: "127.0.0.1", port: 0 } });
  for (const pause of await fc.sample(fc.nat(400), { seed: 7, numRuns: 8 })) {
    remove(home.at("pids"));
    const { pid } = await home.json(["serve"]);
    await eventually("runs have begun", () => home.read("pids"));
    // The pause picks the moment of the kill; nothing depends on its length.
    await sleep(pause);
    Deno.kill(pid, "SIGKILL");
    await home.output(["stop"]);
    const pids = home.read("pids").trim().split("\n").map(Number);
    assert.deepEqual(pids.filter(isAlive), []);
    const { stdout } = await home.exec(["find", home.at(".local"), "-name", "*.json"]);
    for (const file of stdout.trim().split("\n")) JSON.parse(home.read(file));
  }
});

slowTest("the service claims its state again after that was deleted", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [hanging("stuck"), ticking] });
  await home.serve();
  const [{ pid }, child] = [await status(home), await pidOf(home, "stuck")];
  Deno.renameSync(home.at(".local"), home.at("deleted"));
  await eventually("results come again", async () => await runCount(home, "tick") > 0);
  await eventually("the service is back", async () => (await status(home)).pid === pid);
  assert.equal((await home.json(["stop", "-o", "json"])).web_pid, pid);
  assert.equal(isAlive(child), false);
});

slowTest("a corrupt contact file is written again, once", async () => {
  await using home = new Home();
  const url = await home.serve();
  const contact = home.write((await filesOf(home)).contact, "\0\0");
  assert.equal((await status(home)).url, url);
  const mended = home.read(contact);
  // Each change of config that is taken up shows that the service has looked around again.
  for (const name of ["one", "two"]) {
    home.writeConfig({ collectors: [{ ...ticking, name }] });
    await untilLooping(home, `housekeeper ${name}`);
  }
  assert.equal(home.read(contact), mended);
});

slowTest("stop ends a service that does not answer", async () => {
  await using home = new Home();
  await home.serve();
  const { pid } = await status(home);
  Deno.kill(pid, "SIGSTOP");
  assert.match((await home.run(["stop"])).stderr, /did not answer/);
  await eventually("the service has gone", () => !isAlive(pid));
});

slowTest("collectors that hang, flood, spin or cannot start harm no other", async () => {
  await using home = new Home();
  const looped = { interval: 1, timeout: 600 };
  home.writeConfig({
    collectors: [
      hanging("stuck"),
      { ...looped, name: "flood", command: "yes" },
      { ...looped, name: "spin", lang: "ts", code: "while (true);", timeout: 1, interval: 600 },
      { ...looped, name: "lost", command: "true", cwd: "~/nowhere" },
      { ...looped, name: "odd", command: "true", cron: "often" },
      ticking,
    ],
  });
  const url = await home.serve();
  await eventually("the sound one runs on", async () => await runCount(home, "tick") >= 5);
  await eventually("the spinner is ended", async () => await runCount(home, "spin") === 1);
  assert.ok(await answers(url));
  assert.match((await home.json(["collector", "output", "lost"])).stderr, /no folder/);
  assert.match((await status(home)).problems.join(), /"odd".*"cron" is "often"/);
  await home.output(["stop"]);
  assert.deepEqual(listFolder(`${(await filesOf(home)).children}/scheduler`), []);
});

slowTest(
  "the service serves with no place for its log, and ends when its home is deleted",
  async () => {
    await using home = new Home();
    home.write("DD/logs", "a file where the folder should be");
    assert.ok(await answers(await home.serve()));
    const { pid } = await status(home);
    // In one step, since the service may be writing there.
    Deno.renameSync(home.path, home.at("../deleted"));
    await eventually("the service has gone", () => !isAlive(pid));
    assert.equal(exists(home.path), false);
  },
);
