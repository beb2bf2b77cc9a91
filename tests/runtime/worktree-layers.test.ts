import assert from "node:assert/strict";
import { Home } from "../support/home.ts";
import { addUpstream, makeProject } from "../support/projects.ts";

Deno.test("a nested worktree gets what lies above its main checkout, and nothing from in it", async () => {
  await using home = new Home();
  await makeProject(home, "src/shop");
  await home.git("src/shop", "worktree", "add", "-q", ".worktrees/cart");
  home.write("src/.env", "ABOVE=1");
  home.write("src/shop/.env", "MAIN=1");
  home.write("src/shop/.developer-dashboard/.env", "LAYER=1");
  home.write("src/shop/.worktrees/cart/.env", "OWN=1");
  const { env, layers, gitRoot } = await home.runtime("src/shop/.worktrees/cart");
  assert.deepEqual([env.ABOVE, env.MAIN, env.LAYER, env.OWN], ["1", undefined, undefined, "1"]);
  assert.equal(layers.length, 1);
  assert.equal(gitRoot, home.at("src/shop/.worktrees/cart"));
});

Deno.test("a worktree reads its own config, and else the one that git left in the main checkout", async () => {
  await using home = new Home();
  await makeProject(home, "shop");
  await home.git("shop", "worktree", "add", "-q", "../cart");
  const nearestLast = [
    "shop/.developer-dashboard/config/config.json",
    "shop/.developer-dashboard.json",
    "cart/.developer-dashboard.json",
  ];
  for (const file of nearestLast) {
    home.write(file, "{}");
    assert.equal((await home.runtime("cart")).repositoryConfig, home.at(file));
  }
});

Deno.test("trust in a main checkout covers the worktrees that it lists, and no other folder", async () => {
  await using home = new Home();
  home.write("shop/.env", "CLONED=1");
  await makeProject(home, "shop");
  await addUpstream(home, "shop");
  await home.git("shop", "worktree", "add", "-q", "../cart");
  home.write("copy/.git", home.read("cart/.git"));
  home.write("copy/.env", "CLONED=1");
  assert.equal((await home.runtime("cart")).env.CLONED, undefined);
  home.write("DD/config/trust.json", JSON.stringify({ folders: [home.at("shop")] }));
  assert.equal((await home.runtime("cart")).env.CLONED, "1");
  assert.equal((await home.runtime("copy")).env.CLONED, undefined);
});
