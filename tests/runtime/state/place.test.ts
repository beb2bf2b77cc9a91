import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { ensureFolder } from "../../../runtime/files/store.ts";
import { loadRuntime } from "../../../runtime/load.ts";
import { dirname, join } from "../../../runtime/path.ts";
import { writableStateFolder } from "../../../runtime/state/folders.ts";
import { md5Hex } from "../../../runtime/text/hash.ts";
import { Home } from "../../support/home.ts";
import { earlierStateFolder } from "../../support/releases.ts";

async function stateFor(home: Home, env = {}, cwd = ".") {
  return writableStateFolder(
    await loadRuntime({ cwd: home.at(cwd), callerEnv: { ...home.env, ...env } }),
  );
}

Deno.test("every caller with one HOME finds the same state", async () => {
  await using home = new Home();
  const first = await stateFor(home);
  assert.equal(first, home.at(`.local/state/developer-dashboard/layers/${md5Hex(home.layer)}`));
  const other = { TMPDIR: home.at("t"), XDG_STATE_HOME: home.at("x"), USER: "other", LANG: "C" };
  assert.equal(await stateFor(home, other), first);
});

Deno.test("XDG_STATE_HOME chooses the place once", async () => {
  await using home = new Home();
  const chosen = await stateFor(home, { XDG_STATE_HOME: home.at("x") });
  assert.ok(chosen.startsWith(home.at("x/developer-dashboard/")));
  assert.equal(await stateFor(home), chosen);
  assert.equal(await stateFor(home, { XDG_STATE_HOME: home.at("y") }), chosen);
  assert.equal(exists(home.at(".local")), false);
});

Deno.test("an earlier release's state is taken over, for projects too but not for other homes", async () => {
  await using home = new Home();
  const project = ensureFolder(home.at("shop/.developer-dashboard"));
  const [own, ofProject, ofStranger] = [home.layer, project, "/elsewhere/.developer-dashboard"]
    .map((layer) => earlierStateFolder(home, layer));
  Deno.utimeSync(home.write(join(own, "indicators/a/status.json"), "{}"), 1000, 1000);
  home.write(join(ofProject, "collectors/b/log"), "entry\n");
  home.write(join(ofProject, "runtime.json"), JSON.stringify({ runtime_root: project }));
  home.write(join(ofStranger, "collectors/c/log"), "entry\n");
  const state = await stateFor(home);
  assert.equal(Number(Deno.statSync(join(state, "indicators/a/status.json")).mtime), 1_000_000);
  assert.equal(home.read(join(dirname(state), md5Hex(project), "collectors/b/log")), "entry\n");
  assert.deepEqual([own, ofProject, ofStranger].map(exists), [false, false, true]);
});

Deno.test("what another caller's variables hid is taken over when that caller comes", async () => {
  await using home = new Home();
  const state = await stateFor(home, { TMPDIR: home.at("none") });
  const [history, stdout] = ["history", "stdout"].map((name) => `collectors/a/${name}`);
  for (const name of [history, stdout]) home.write(join(state, name), "new\n");
  const lasting = home.at(`x/developer-dashboard/layers/${md5Hex(home.layer)}`);
  for (const name of [history, stdout]) {
    Deno.utimeSync(home.write(join(lasting, name), "old\n"), 1000, 1000);
  }
  const inTemp = dirname(home.write(join(earlierStateFolder(home), "changes"), ""));
  Deno.symlinkSync(join(lasting, "collectors"), join(inTemp, "collectors"));
  assert.equal(await stateFor(home, { XDG_STATE_HOME: home.at("x") }), state);
  assert.deepEqual([history, stdout].map((it) => home.read(join(state, it))), [
    "old\nnew\n",
    "new\n",
  ]);
  assert.equal(home.read(join(lasting, stdout)), "old\n");
});

Deno.test("nothing is made for a state root of one's own", async () => {
  await using home = new Home();
  await stateFor(home, { DEVELOPER_DASHBOARD_STATE_ROOT: home.at("chosen") });
  assert.equal(exists(home.at(".local/state/developer-dashboard/layers")), false);
});
