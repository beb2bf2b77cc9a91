import assert from "node:assert/strict";
import { listFolder } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { stateFolders, stateRootPath, writableStateFolder } from "../../runtime/state/folders.ts";
import { Home } from "../support/home.ts";

const modeOf = (path) => Deno.statSync(path).mode & 0o777;

Deno.test("what the store creates is owner-only, with no partial file left", async () => {
  await using home = new Home();
  writeFile(home.at("a/b/plain"), "x");
  writeFile(home.at("a/b/script"), "x", { executable: true });
  assert.deepEqual(["a", "a/b/plain", "a/b/script"].map((path) => modeOf(home.at(path))), [
    0o700,
    0o600,
    0o700,
  ]);
  assert.throws(() => writeFile(home.at("a/b"), "over a folder"), /Cannot write/);
  assert.deepEqual(listFolder(home.at("a")), ["b"]);
  assert.deepEqual(listFolder(home.at("a/b")), ["plain", "script"]);
});

Deno.test("a state root that others can write to is refused", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  assert.equal(modeOf(writableStateFolder(runtime)), 0o700);
  Deno.chmodSync(stateRootPath(runtime), 0o777);
  assert.throws(() => stateFolders(runtime), /another user can write to it/);
  assert.throws(() => writableStateFolder(runtime), /another user can write to it/);
});

Deno.test("a state root that another user owns is refused", async () => {
  await using home = new Home();
  const isRoot = Deno.uid() === 0;
  if (isRoot) Deno.chownSync(home.env.TMPDIR, 65534, null);
  home.env.DEVELOPER_DASHBOARD_STATE_ROOT = isRoot ? home.env.TMPDIR : "/";
  const runtime = await home.runtime();
  assert.throws(() => writableStateFolder(runtime), /another user owns it/);
});
