import assert from "node:assert/strict";
import { exists, listFolder } from "../../../runtime/files/read.ts";
import { listFiles } from "../../../runtime/files/walk.ts";
import { join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { md5Hex } from "../../../runtime/text/hash.ts";
import { sh } from "../../core/worktrees/support.ts";
import { Home } from "../../support/home.ts";
import { slowTest, testWith } from "../../support/needs.ts";
import { commit, makeProject, startServer } from "../../support/projects.ts";

const IN_SHOP = { cwd: "src/shop" };
const SERVER = `web: '${Deno.execPath()}' run -A server.js\n`;

async function makeShop(home: Home) {
  home.write(
    "src/shop/server.js",
    "Deno.serve({ hostname: '127.0.0.1', port: +Deno.env.get('PORT') }, () => new Response(Deno.cwd()));",
  );
  home.write("src/shop/Procfile", SERVER);
  home.write("src/shop/.gitignore", ".env\n");
  home.write("src/shop/.env", "NAME=shop\n");
  await makeProject(home, "src/shop");
  home.stopsServiceIn(".");
}

const textAt = (url: string) => fetch(url).then((it) => it.text(), () => null);

async function assertNothingLeft(home: Home, path: string) {
  assert.deepEqual(listFolder(home.at("src")), ["shop"]);
  assert.deepEqual(listFolder(home.at("src/shop/.git/worktrees")), []);
  assert.equal(await home.git("src/shop", "branch", "--format=%(refname:short)"), "main");
  const ours = [".local", ".developer-dashboard"].flatMap((root) =>
    listFiles(home.at(root)).map((file) => join(home.at(root), file))
  );
  const isIts = (file: string) =>
    file.includes(path.slice(home.path.length)) || file.includes(md5Hex(path)) ||
    /\/worktrees\//.test(file) ||
    (!file.includes("/versions/") && home.read(file).includes(path));
  assert.deepEqual(ours.filter(isIts), []);
}

testWith(
  ["ss"],
  "a worktree is added, runs beside the main checkout, and leaves nothing",
  async () => {
    await using home = new Home();
    await makeShop(home);
    await home.output(["projects", "watch"], IN_SHOP);
    const [main] = await home.json(["up", "-o", "json"], IN_SHOP);
    const path = home.at("src/shop-fix-cart");
    assert.deepEqual(await home.json(["worktree", "add", "fix/cart", "--up"], IN_SHOP), {
      path,
      branch: "fix/cart",
    });
    const [first, cart] = await home.json(["worktree", "list"], IN_SHOP);
    assert.deepEqual([first.main, cart.main, cart.watched, cart.merged], [
      true,
      false,
      true,
      false,
    ]);
    assert.equal(await textAt(cart.processes[0].url), path);
    assert.match(
      await home.output(["worktree", "list", "-o", "table"], IN_SHOP),
      /^fix\/cart .*fix-cart\.shop\.localhost:\d+/m,
    );

    home.write(`${path}/notes`, "");
    await assert.rejects(
      home.output(["worktree", "remove", "fix/cart"], IN_SHOP),
      /1 untracked file \(notes\)/,
    );
    assert.equal(await textAt(cart.processes[0].url), path);
    Deno.removeSync(`${path}/notes`);
    home.write(`${path}/.env`, "NAME=cart\n");
    const removed = await home.json(["worktree", "remove", "fix/cart"], { cwd: path });
    assert.deepEqual(removed, {
      path,
      branch: "fix/cart",
      branch_deleted: true,
      kept: [`${path}/.env`],
    });
    assert.equal(await home.output(["versions", "show", `${path}/.env`]), "NAME=cart\n");
    assert.equal(await textAt(cart.processes[0].url), null);
    assert.equal(await textAt(main.url), home.at("src/shop"));
    await assertNothingLeft(home, path);
  },
);

Deno.test("remove stops the worktree's own Compose project, also if its folder is gone", async () => {
  await using home = new Home();
  home.write("src/shop/compose.yaml", "name: shop\nservices: {}\n");
  await makeShop(home);
  home.writeExecutable("../bin/docker", '#!/bin/sh\necho "$*" >>"$HOME/calls"');
  for (const isGone of [false, true]) {
    const { path } = await home.json(["worktree", "add", "fix/cart"], IN_SHOP);
    if (isGone) Deno.removeSync(path, { recursive: true });
    home.write("calls", "");
    await home.output(["worktree", "remove", "fix/cart"], IN_SHOP);
    assert.equal(home.read("calls"), "compose -p shop--fix-cart down --remove-orphans\n");
  }
});

Deno.test("prune removes the merged ones, and only when told to", async () => {
  await using home = new Home();
  await makeShop(home);
  for (const branch of ["done", "open"]) {
    const { path } = await home.json(["worktree", "add", branch], IN_SHOP);
    await commit(home, path, branch, branch);
  }
  await sh(home, "src/shop", "git merge -q --squash done; git commit -qm Done");
  const { offered, removed } = await home.json(["worktree", "prune"], IN_SHOP);
  assert.deepEqual([offered.map(({ branch }) => branch), removed], [["done"], []]);
  const said = await home.output(["worktree", "prune", "--yes", "-o", "table"], {
    cwd: "src/shop-done",
  });
  assert.match(said, /^Removed ~\/src\/shop-done and its branch done\.\nYou were in it/);
  assert.deepEqual(listFolder(home.at("src")), ["shop", "shop-open"]);
});

slowTest("after a kill at any step of add or remove, the worktree is whole or absent", async () => {
  await using home = new Home();
  await makeShop(home);
  const git = findProgram("git", home.env);
  home.writeExecutable(
    "../bin/git",
    `#!/bin/sh
case " $* " in *" $KILL_BEFORE "*) kill -9 $PPID; exit 1 ;; esac
case " $* " in *" $KILL_AFTER "*) ${git} "$@"; kill -9 $PPID; exit 1 ;; esac
exec ${git} "$@"`,
  );
  Object.assign(home.env, { KILL_BEFORE: "never", KILL_AFTER: "never" });
  const path = home.at("src/shop-cart");
  const steps = [["add", "worktree add"], ["remove", "status"], [
    "remove",
    "branch -D",
  ]];
  for (const [action, step] of steps) {
    for (const when of ["KILL_BEFORE", "KILL_AFTER"]) {
      if (action === "remove") await home.output(["worktree", "add", "cart"], IN_SHOP);
      const { code } = await home.run(["worktree", action, "cart"], {
        ...IN_SHOP,
        env: { [when]: step },
      });
      assert.equal(code, 137, `${when} ${step}`);
      assert.equal(exists(`${path}/.env`), exists(path));
      await home.output(["worktree", "remove", "cart"], IN_SHOP);
      await assertNothingLeft(home, path);
    }
  }
});

testWith(
  ["ss"],
  "ports kill names a process and ends it, and a dev process stays down",
  async () => {
    await using home = new Home();
    await makeShop(home);
    const [{ port, url }] = await home.json(["up", "-o", "json"], IN_SHOP);
    await using stray = await startServer(home, "src/shop");
    const said = await home.output(["ports", "kill", `${stray.port}`]);
    assert.match(
      said,
      new RegExp(`^Ending process ${stray.pid} \\(.*server\\.js\\) in ~/src/shop\\.`),
    );
    assert.match(await home.output(["ports", "kill", `${stray.port}`]), /^Nothing listens/);
    assert.equal(await textAt(url), home.at("src/shop"));
    assert.equal((await home.json(["ports", "kill", `${port}`, "-o", "json"]))[0].process, "web");
    assert.deepEqual((await home.json(["projects"]))[0].processes, []);
  },
);
