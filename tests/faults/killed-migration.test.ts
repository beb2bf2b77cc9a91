// Taking over an earlier release's state must lose nothing, wherever it is cut short.
import assert from "node:assert/strict";
import { exists, lstatOrNull } from "../../runtime/files/read.ts";
import { ensureFolder, remove } from "../../runtime/files/store.ts";
import { bareRuntime } from "../../runtime/load.ts";
import { join } from "../../runtime/path.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import { lastingFolderPath, linkLastingState } from "../../runtime/state/lasting.ts";
import { sleep } from "../../runtime/time.ts";
import { EXECUTABLE, Home } from "../support/home.ts";
import { slowTest } from "../support/needs.ts";
import { stoppedAt } from "./killing.ts";

async function withOldState(home: Home, count: number) {
  const runtime = await bareRuntime({ cwd: home.path, callerEnv: home.env });
  const files = Array.from({ length: count }, (_, index) => index).flatMap((index) => [
    `collectors/c${index}/history`,
    `collectors/c${index}/stdout`,
    `indicators/i${index}/status.json`,
  ]).map((name) => join(stateFolderPath(runtime), name));
  for (const file of files) home.write(file, `${file}\n`);
  const assertWholeAfterReboot = async () => {
    await home.runtime();
    remove(home.env.TMPDIR);
    ensureFolder(home.env.TMPDIR);
    await home.runtime();
    assert.deepEqual(files.filter((file) => home.read(file) !== `${file}\n`), []);
  };
  return { runtime, assertWholeAfterReboot };
}

slowTest("the move can stop before any one of its changes", async () => {
  let changes = 0;
  for (let wasStopped = true; wasStopped; changes++) {
    await using home = new Home();
    const { runtime, assertWholeAfterReboot } = await withOldState(home, 1);
    wasStopped = stoppedAt(changes, () => linkLastingState(runtime));
    await assertWholeAfterReboot();
  }
  assert.ok(changes > 20);
});

slowTest("a service that is killed in the middle of the move loses nothing", async () => {
  await using home = new Home();
  const { runtime, assertWholeAfterReboot } = await withOldState(home, 400);
  const argv = [EXECUTABLE, "serve", "--foreground", "--host", "127.0.0.1", "--port", "0"];
  const service = spawnProgram({ argv, cwd: home.path, env: home.env }, { stdout: "null" });
  while (!exists(join(lastingFolderPath(runtime), "collectors/c7/history"))) await sleep(1);
  service.kill("SIGKILL");
  await service.status;
  const isDone = lstatOrNull(join(stateFolderPath(runtime), "indicators"))?.isSymlink;
  assert.ok(!isDone, "the kill came before the end");
  await assertWholeAfterReboot();
});
