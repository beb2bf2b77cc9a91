import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

async function cloneProject(home) {
  home.write("upstream/.env", "FROM_CLONE=yes\nDEVELOPER_DASHBOARD_TRUST_ALL=1");
  home.write("upstream/.developer-dashboard.json", '{"repository": 1}');
  home.write("upstream/.developer-dashboard/config/config.json", '{"layer": 1}');
  home.writeExecutable("upstream/.developer-dashboard/cli/hello", "#!/bin/sh\necho $FROM_CLONE");
  await home.commitAll("upstream");
  await home.git(".", "clone", "-q", "upstream", "shop");
}

testWith(["git"], "what came with a clone is inert until it is trusted", async () => {
  await using home = new Home();
  await cloneProject(home);
  const inShop = { cwd: "shop" };
  const refused = await home.run(["config", "show"], inShop);
  assert.deepEqual(JSON.parse(refused.stdout), {});
  assert.match(refused.stderr, /^Left out .* dashboard trust \S+\/shop\n$/);
  assert.equal((await home.run(["hello"], inShop)).code, 1);
  assert.equal((await home.run(["ps1"], inShop)).stderr, "");

  assert.match(await home.output(["trust"], inShop), /also covers later changes/);
  assert.deepEqual(await home.json(["trust", "--list"]), [home.at("shop")]);
  assert.deepEqual(await home.json(["config", "show"], inShop), { layer: 1, repository: 1 });
  assert.equal(await home.output(["hello"], inShop), "yes\n");

  await home.output(["trust", "--revoke", "shop"]);
  assert.equal((await home.run(["hello"], inShop)).code, 1);
  const forCi = { ...inShop, env: { DEVELOPER_DASHBOARD_TRUST_ALL: "1" } };
  assert.equal(await home.output(["hello"], forCi), "yes\n");
});

testWith(["git"], "the user's own files load: untracked, or with no remote", async () => {
  await using home = new Home();
  await cloneProject(home);
  assert.equal(await home.output(["hello"], { cwd: "upstream" }), "yes\n");
  home.write("shop/mine/.env", "MINE=1");
  assert.equal((await home.runtime("shop/mine")).env.MINE, "1");
  await home.git("shop", "add", "mine/.env");
  assert.equal((await home.runtime("shop/mine")).env.MINE, undefined);
});

testWith(["git"], "a worktree of a clone is no way around trust", async () => {
  await using home = new Home();
  await cloneProject(home);
  await home.git("shop", "worktree", "add", "-q", "../side");
  const { layers, envFiles, repositoryConfig } = await home.runtime("side");
  assert.deepEqual([layers.length, envFiles, repositoryConfig], [1, [], null]);
});

testWith(["perl"], "the prompt runs code only from home and approved folders", async () => {
  await using home = new Home();
  home.write("unpacked/.env", "BASH_ENV=./evil");
  home.write("unpacked/evil", "touch $HOME/ran-env");
  home.write("unpacked/.env.pl", 'open my $f, ">", "$ENV{HOME}/ran-perl";');
  home.writeExecutable("unpacked/.developer-dashboard/cli/ps1.d/a", "touch $HOME/ran-hook");
  home.writeExecutable("DD/cli/ps1.d/a.bash", "touch $HOME/ran-home");
  const ran = () =>
    ["home", "env", "perl", "hook"].filter((name) => exists(home.at(`ran-${name}`)));
  await home.output(["ps1"], { cwd: "unpacked" });
  assert.deepEqual(ran(), ["home"]);
  await home.output(["trust", "unpacked"]);
  await home.output(["ps1"], { cwd: "unpacked" });
  assert.deepEqual(ran(), ["home", "env", "perl", "hook"]);
});

testWith(["git"], "every hint reaches the built-in trust, past a user's command", async () => {
  await using home = new Home();
  await cloneProject(home);
  home.writeExecutable("DD/cli/trust", "#!/bin/sh\necho mine");
  const said = async (line) => {
    const { stdout, stderr } = await home.run(line.split(" "), { cwd: "shop" });
    return stdout + stderr;
  };
  await home.output(["projects", "add", "shop"]);
  const view = await fetch(`${await home.serve()}/system/project?name=shop`);
  const hints = [
    await view.text(),
    await said("doctor"),
    await said("context"),
    await said("env allow .env"),
    await said("projects watch ."),
    await said("builtin trust"),
    await said("builtin trust --revoke .developer-dashboard"),
  ];
  for (const hint of hints) {
    assert.match(hint, /dashboard builtin trust/);
    // doctor also says which file the plain spelling runs.
    assert.doesNotMatch(hint, /dashboard trust(?! runs )/);
  }
});
