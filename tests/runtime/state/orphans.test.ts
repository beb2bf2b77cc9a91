import assert from "node:assert/strict";
import { ChildPidRegistry, endOrphans } from "../../../runtime/programs/orphans.ts";
import { sendSignal, spawnProgram } from "../../../runtime/programs/spawn.ts";
import { serviceFiles, stateFolderPath } from "../../../runtime/state/folders.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually, isAlive } from "../../support/wait.ts";

function group(home, script) {
  const program = { argv: ["sh", "-c", script], cwd: home.path, env: home.env };
  const child = spawnProgram(program, { detached: true, stdout: "null", stderr: "null" });
  child.ref();
  return child;
}

testWith(["ps"], "a process that has inherited a noted number is left alone", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const ours = group(home, "exec sleep 600");
  new ChildPidRegistry(runtime, "scheduler").started(-ours.pid);
  const stranger = group(home, "exec sleep 600");
  const records = serviceFiles(stateFolderPath(runtime)).children;
  home.write(`${records}/scheduler/-${stranger.pid}`, `${Date.now() - 60_000}`);
  home.write(`${records}/main/${stranger.pid}`, "corrupt");
  try {
    await endOrphans(runtime);
    assert.equal((await ours.status).signal, "SIGTERM");
    assert.ok(isAlive(stranger.pid));
  } finally {
    sendSignal(stranger.pid, "SIGKILL");
    await stranger.status;
  }
});

testWith(["ps"], "a group is ended even when its leader has gone", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const leader = group(home, "sleep 600 & echo $! >member");
  await leader.status;
  new ChildPidRegistry(runtime, "main").started(-leader.pid);
  await endOrphans(runtime);
  await eventually("the member has ended", () => !isAlive(Number(home.read("member"))));
});
