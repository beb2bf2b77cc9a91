import assert from "node:assert/strict";
import { readGitState } from "../../../core/git/state.ts";
import { findProjects } from "../../../core/projects/find.ts";
import { Home } from "../../support/home.ts";
import { commit, makeProject, startConflict } from "../../support/projects.ts";

const stateOf = (home: Home, folder: string) => readGitState(home.at(folder), home.env);
const unpushedIn = async (home: Home, ...folders: string[]) =>
  (await Promise.all(folders.map((it) => stateOf(home, it)))).map(({ unpushed }) => unpushed);

Deno.test("unpushed counts what only this machine has, each branch for one checkout", async () => {
  await using home = new Home();
  await makeProject(home, "origin");
  await home.git(".", "clone", "-q", "origin", "shop");
  assert.deepEqual(await unpushedIn(home, "origin", "shop"), [1, 0]);

  await home.git("shop", "checkout", "-qb", "week");
  await commit(home, "shop", "Monday");
  await commit(home, "shop", "Tuesday");
  await home.git("shop", "checkout", "-q", "main");
  await home.git("shop", "pack-refs", "--all");
  assert.deepEqual(await unpushedIn(home, "shop"), [2]);
  await home.git("shop", "worktree", "add", "-q", "../week", "week");
  assert.deepEqual(await unpushedIn(home, "shop", "week"), [0, 2]);
  await home.git("week", "push", "-q", "origin", "week");
  assert.deepEqual(await unpushedIn(home, "shop", "week"), [0, 0]);

  await startConflict(home, "shop", "rebase");
  assert.deepEqual(await unpushedIn(home, "shop"), [2]);
});

Deno.test("around a bare clone, worktrees are the projects, and what was cloned is pushed", async () => {
  await using home = new Home();
  await makeProject(home, "origin");
  await home.git(".", "clone", "-q", "--bare", "origin", "src/shop.git");
  await home.git("src/shop.git", "worktree", "add", "-q", "main", "main");
  await home.git("src/shop.git", "worktree", "add", "-qb", "cart", "cart");
  assert.deepEqual(findProjects(await home.runtime()).map(({ name }) => name), ["cart", "main"]);
  assert.deepEqual(await unpushedIn(home, "src/shop.git/main", "src/shop.git/cart"), [0, 0]);
  await commit(home, "src/shop.git/main", "On main");
  await commit(home, "src/shop.git/cart", "On cart");
  assert.deepEqual(await unpushedIn(home, "src/shop.git/main", "src/shop.git/cart"), [1, 1]);
});

Deno.test("a submodule at another commit is a change, and git am is no rebase", async () => {
  await using home = new Home();
  await makeProject(home, "shop/part");
  await makeProject(home, "shop");
  await commit(home, "shop/part", "Moved on");
  assert.equal((await stateOf(home, "shop")).changed, 1);

  home.write("patch", await home.git("shop/part", "format-patch", "-1", "--stdout") + "\n");
  await commit(home, "shop/part", "In the way");
  await assert.rejects(home.git("shop/part", "am", home.at("patch")));
  assert.equal((await stateOf(home, "shop/part")).operation, "am");
});

Deno.test("a cherry-pick shows, in a reftable too where git has them", async () => {
  await using home = new Home();
  home.env.GIT_DEFAULT_REF_FORMAT = "reftable";
  await makeProject(home, "shop");
  await startConflict(home, "shop", "merge");
  await home.git("shop", "merge", "--abort");
  await assert.rejects(home.git("shop", "cherry-pick", "main"));
  assert.equal((await stateOf(home, "shop")).operation, "cherry-pick");
});

Deno.test("a checkout's own filter runs once it is trusted", async () => {
  await using home = new Home();
  await home.git(".", "init", "-q", "vault");
  await home.git("vault", "config", "filter.shift.clean", "tr a-y b-z");
  home.write("vault/.gitattributes", "*.key filter=shift\n");
  const key = home.write("vault/door.key", "plain\n");
  await home.commitAll("vault");
  Deno.utimeSync(key, 1000, 1000);
  assert.equal((await stateOf(home, "vault")).changed, 1);
  home.write("DD/config/trust.json", JSON.stringify({ folders: [home.at("vault")] }));
  assert.equal((await stateOf(home, "vault")).changed, 0);
});
