// Taking over an earlier release's state must lose nothing, wherever it is cut short.
import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { bareRuntime } from "../../runtime/load.ts";
import { join } from "../../runtime/path.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import { takeOverState } from "../../runtime/state/take-over.ts";
import { sleep } from "../../runtime/time.ts";
import { EXECUTABLE, Home } from "../support/home.ts";
import { slowTest } from "../support/needs.ts";
import { earlierStateFolder } from "../support/releases.ts";
import { stoppedAt } from "./killing.ts";

async function withOldState(home: Home, count: number) {
  const runtime = await bareRuntime({ cwd: home.path, callerEnv: home.env });
  const names = Array.from({ length: count }, (_, index) => index).flatMap((index) => [
    `collectors/c${index}/history`,
    `collectors/c${index}/stdout`,
    `indicators/i${index}/status.json`,
  ]);
  for (const name of names) home.write(join(earlierStateFolder(home), name), `${name}\n`);
  const assertWhole = async () => {
    const state = stateFolderPath(await home.runtime());
    assert.deepEqual(names.filter((name) => home.read(join(state, name)) !== `${name}\n`), []);
    assert.equal(exists(earlierStateFolder(home)), false);
  };
  return { runtime, assertWhole };
}

slowTest("the move can stop before any one of its changes", async () => {
  let changes = 0;
  for (let wasStopped = true; wasStopped; changes++) {
    await using home = new Home();
    const { runtime, assertWhole } = await withOldState(home, 1);
    wasStopped = stoppedAt(changes, () => takeOverState(runtime));
    await assertWhole();
  }
  assert.ok(changes > 20);
});

slowTest("a service that is killed in the middle of the move loses nothing", async () => {
  await using home = new Home();
  const { runtime, assertWhole } = await withOldState(home, 400);
  const argv = [EXECUTABLE, "serve", "--foreground", "--port", "0"];
  const service = spawnProgram({ argv, cwd: home.path, env: home.env }, { stdout: "null" });
  while (!exists(join(stateFolderPath(runtime), "collectors/c7/history"))) await sleep(1);
  service.kill("SIGKILL");
  await service.status;
  assert.ok(exists(earlierStateFolder(home)), "the kill came before the end");
  await assertWhole();
});
