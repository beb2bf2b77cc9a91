import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { ensureFolder, remove } from "../../../runtime/files/store.ts";
import { bareRuntime } from "../../../runtime/load.ts";
import { join } from "../../../runtime/path.ts";
import { stateFolderPath, writableStateFolder } from "../../../runtime/state/folders.ts";
import { Home } from "../../support/home.ts";

function reboot(home: Home): void {
  remove(home.env.TMPDIR);
  ensureFolder(home.env.TMPDIR);
}

/** Found without making any link, as an earlier release or a user's script does. */
async function stateIn(home: Home, cwd = ".") {
  return stateFolderPath(await bareRuntime({ cwd: home.at(cwd), callerEnv: home.env }));
}

Deno.test("results are under the state root again after a reboot; locks are not", async () => {
  await using home = new Home();
  const state = writableStateFolder(await home.runtime());
  home.write(join(state, "collectors/a/stdout"), "5");
  home.write(join(state, "service/lock"), "");
  reboot(home);
  await home.runtime();
  assert.equal(home.read(join(state, "collectors/a/stdout")), "5");
  assert.equal(exists(join(state, "service")), false);
});

Deno.test("the state of an earlier release is taken over, for projects too", async () => {
  await using home = new Home();
  const project = ensureFolder(home.at("shop/.developer-dashboard"));
  const [state, projectState] = [await stateIn(home), await stateIn(home, "shop")];
  Deno.utimeSync(home.write(join(state, "indicators/a/status.json"), "{}"), 1000, 1000);
  home.write(join(projectState, "collectors/b/log"), "entry\n");
  home.write(join(projectState, "runtime.json"), JSON.stringify({ runtime_root: project }));
  await home.runtime();
  reboot(home);
  await home.runtime();
  assert.equal(Number(Deno.statSync(join(state, "indicators/a/status.json")).mtime), 1_000_000);
  assert.equal(home.read(join(projectState, "collectors/b/log")), "entry\n");
});

Deno.test("what a script writes first after a reboot joins what was kept", async () => {
  await using home = new Home();
  const state = writableStateFolder(await home.runtime());
  const [history, stdout] = ["history", "stdout"].map((name) => join(state, "collectors/a", name));
  for (const file of [history, stdout]) Deno.utimeSync(home.write(file, "old\n"), 1000, 1000);
  reboot(home);
  for (const file of [history, stdout]) home.write(file, "new\n");
  await home.runtime();
  assert.deepEqual([home.read(history), home.read(stdout)], ["old\nnew\n", "new\n"]);
});

Deno.test("state stays in the temp folder until the lasting one can be made", async () => {
  await using home = new Home();
  const obstacle = home.write(".local", "");
  const file = join(writableStateFolder(await home.runtime()), "collectors/a/stdout");
  home.write(file, "5");
  remove(obstacle);
  await home.runtime();
  reboot(home);
  await home.runtime();
  assert.equal(home.read(file), "5");
});

Deno.test("nothing is made for a home with no state, or with a state root of its own", async () => {
  await using home = new Home();
  await home.runtime();
  home.env.DEVELOPER_DASHBOARD_STATE_ROOT = home.at("chosen");
  writableStateFolder(await home.runtime());
  assert.equal(exists(home.at(".local")), false);
});
