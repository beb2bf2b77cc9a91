import assert from "node:assert/strict";
import { exists, listFolder } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { commit, makeProject } from "../../support/projects.ts";
import { sh, worktreesAt } from "./support.ts";

Deno.test("add takes a new, local or remote branch", async () => {
  await using home = new Home();
  await makeProject(home, "origin");
  await sh(home, "origin", "git branch theirs; git branch fix/other; git clone -q . ../src/shop");
  await commit(home, "src/shop", "Second");
  await home.git("src/shop", "branch", "mine");
  const shop = await worktreesAt(home, "src/shop");
  const cases = [
    ["fix/cart", "shop-fix-cart", "new"],
    ["fix-cart", "shop-fix-cart-2", "new"],
    ["mine", "shop-mine", "local"],
    ["theirs", "shop-theirs", "remote"],
    ["origin/fix/other", "shop-fix-other", "remote"],
    ["origin/theirs", "shop-theirs", "existing"],
    ["größe", "shop-größe", "new"],
  ];
  for (const [name, folder, source] of cases) {
    const branch = name.replace("origin/", "");
    assert.deepEqual(await shop.add(name), {
      path: home.at(`src/${folder}`),
      branch,
      source,
      copied: [],
    });
    assert.equal(await home.git(`src/${folder}`, "branch", "--show-current"), branch);
  }
  assert.equal(
    await home.git("src/shop-theirs", "rev-parse", "--abbrev-ref", "@{u}"),
    "origin/theirs",
  );
  await home.git("src/shop", "config", "worktree.useRelativePaths", "true");
  await shop.add("old", "origin/main");
  assert.doesNotMatch(await home.git("src/shop", "worktree", "list"), /partial|prunable/);
  assert.equal(home.read("src/shop-old/README.md"), "A project.\n");
  await assert.rejects(home.git("src/shop-old", "rev-parse", "@{u}"), /no upstream/);
});

Deno.test("add refuses what it cannot make, and leaves nothing", async () => {
  await using home = new Home();
  await makeProject(home, "src/shop");
  const shop = await worktreesAt(home, "src/shop");
  for (const name of ["", "-f", "a b", "@{-1}", "HEAD", "../up", "x".repeat(300)]) {
    await assert.rejects(shop.add(name), /cannot be the name of a branch/);
  }
  await assert.rejects(shop.add("a.lock"), /not a valid branch name/);
  await assert.rejects(shop.add("main/under"), /Cannot add a worktree/);
  await assert.rejects(shop.add("main"), /branch of the main checkout/);
  await assert.rejects(shop.add("main", "HEAD"), /exists already/);
  await assert.rejects(shop.add("cart", "nowhere"), /no commit "nowhere"/);
  await home.git("src/shop", "config", "filter.crypt.smudge", "cat");
  await assert.rejects(shop.add("cart"), /dashboard trust/);
  assert.deepEqual(listFolder(home.at("src")), ["shop"]);
  assert.equal(await home.git("src/shop", "branch", "--format=%(refname:short)"), "main");
});

Deno.test("add copies ignored env files and what .worktreeinclude lists", async () => {
  await using home = new Home();
  home.write(
    "shop/.gitignore",
    ".env*\n!.env.example\nnode_modules\n*.pem\nlocal/\n.developer-dashboard\n",
  );
  home.write("shop/.worktreeinclude", "\ufeff# keys\r\n*.pem \r\n!old.pem\r\n/local/\r\n");
  for (const file of [".env.example", "web/page"]) home.write(`shop/${file}`, "tracked");
  await makeProject(home, "shop");
  const copied = [
    ".developer-dashboard/.env",
    ".env",
    "api/.env.local",
    "local/a/b",
    "web/.env",
    "web/key.pem",
  ];
  for (const file of [...copied, "node_modules/x/.env", "old.pem", "notes"]) {
    home.write(`shop/${file}`, "A=1");
  }
  Deno.symlinkSync("../secrets", home.at("shop/.env.linked"));
  home.write("secrets", "B=2");
  home.writeConfig({ worktree_root: ".worktrees" });
  const added = await (await worktreesAt(home, "shop")).add("cart");
  assert.equal(added.path, home.at("shop/.worktrees/cart"));
  assert.deepEqual(added.copied.sort(), [...copied, ".env.linked"].sort());
  assert.equal(home.read(`${added.path}/.env.linked`), "B=2");
  assert.equal(Deno.statSync(`${added.path}/.env`).mode & 0o777, 0o600);
  assert.equal(await home.git("shop", "status", "--porcelain"), "?? notes");
});

Deno.test("add writes no file through a link that the branch has", async () => {
  await using home = new Home();
  home.write("shop/.gitignore", ".env\n");
  await makeProject(home, "shop");
  await sh(
    home,
    "shop",
    `mkdir ../outside; git checkout -qb linked; ln -s "$HOME/outside" web
    git add web; git commit -qm Link; git checkout -q main; mkdir web; echo A=1 >web/.env`,
  );
  assert.deepEqual((await (await worktreesAt(home, "shop")).add("linked")).copied, []);
  assert.equal(exists(home.at("outside/.env")), false);
});

Deno.test("around a bare clone, a worktree goes beside the others", async () => {
  await using home = new Home();
  home.write("origin/.gitignore", ".env\n");
  await makeProject(home, "origin");
  await sh(home, ".", "git clone -q --bare origin shop/.bare; echo 'gitdir: ./.bare' >shop/.git");
  const shop = await worktreesAt(home, "shop");
  assert.equal((await shop.add("main")).path, home.at("shop/main"));
  home.write("shop/main/.env", "A=1");
  assert.deepEqual(await shop.add("cart"), {
    path: home.at("shop/cart"),
    branch: "cart",
    source: "new",
    copied: [".env"],
  });
  await assert.rejects(shop.remove("main"), /main checkout/);
  await shop.remove("cart");
  assert.deepEqual(listFolder(home.at("shop")), [".bare", ".git", "main"]);

  await sh(home, ".", "git clone -q --bare origin blog.git");
  assert.equal(
    (await (await worktreesAt(home, "blog.git")).add("post")).path,
    home.at("blog-post"),
  );
});
