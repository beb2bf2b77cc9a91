import assert from "node:assert/strict";
import { findDestination, nextCdrWords } from "../../../core/navigate/cdr.ts";
import { locateProjects } from "../../../core/navigate/locate.ts";
import { remoteWebUrl } from "../../../core/projects/addresses.ts";
import { addProject, hideProject } from "../../../core/projects/edit.ts";
import { findProjects, projectOf } from "../../../core/projects/find.ts";
import { Home } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";

/** Finding reads only that `.git` is there. */
function checkouts(home: Home, ...folders: string[]): void {
  for (const folder of folders) home.write(`${folder}/.git/HEAD`, "");
}

async function names(home: Home): Promise<string[]> {
  return findProjects(await home.runtime()).map(({ name }) => name).sort();
}

Deno.test("checkouts are found three levels below the usual roots, and at aliases", async () => {
  await using home = new Home();
  checkouts(home, "src/one", "code/a/two", "git/a/b/three", "dev/a/b/c/too-deep", "aliased");
  checkouts(home, "src/one/vendor/nested", "src/.hidden/x", "src/node_modules/x", "elsewhere/x");
  Deno.symlinkSync(home.at("src"), home.at("repos"));
  Deno.symlinkSync(home.at("src"), home.at("src/loop"));
  home.writeConfig({ path_aliases: { mine: "$HOME/aliased", notes: "~/elsewhere" } });
  assert.deepEqual(await names(home), ["aliased", "one", "three", "two"]);

  home.writeConfig({ project_roots: ["~/elsewhere"] });
  assert.deepEqual(await names(home), ["x"]);
});

Deno.test("a worktree is found wherever it is, and holds its own folders", async () => {
  await using home = new Home();
  await makeProject(home, "src/shop");
  await home.git("src/shop", "worktree", "add", "-q", ".worktrees/fix");
  const projects = findProjects(await home.runtime());
  assert.equal(projectOf(projects, home.at("src/shop/.worktrees/fix/lib")).name, "fix");
  assert.equal(projectOf(projects, home.at("src/shop/lib")).name, "shop");
  assert.equal(projectOf(projects, home.at("src/shopping")), null);
});

Deno.test("add and hide undo each other, in the home's config, which keeps its comments", async () => {
  await using home = new Home();
  checkouts(home, "src/old/a", "src/old/b", "far/c", "far/d");
  home.write("DD/config/config.json", "{\n  // mine\n}");
  home.write("far/c/.developer-dashboard/config/config.json", "{}");
  const runtime = await home.runtime("far/c");
  addProject(runtime, home.at("far"));
  hideProject(runtime, home.at("src/old"));
  assert.deepEqual(await names(home), ["c", "d"]);
  addProject(runtime, home.at("src/old/b"));
  hideProject(runtime, home.at("far"));
  assert.deepEqual(await names(home), ["b"]);
  assert.match(home.read("DD/config/config.json"), /\/\/ mine/);
  assert.equal(home.read("far/c/.developer-dashboard/config/config.json"), "{}");
});

Deno.test("cdr knows projects, after aliases and the folders below", async () => {
  await using home = new Home();
  checkouts(home, "src/shop", "src/blog", "src/a/api", "src/b/api", "src/docs");
  for (const folder of ["src/shop/lib", "src/blog/docs", "notes"]) home.write(`${folder}/file`, "");
  home.writeConfig({ path_aliases: { blog: "~/notes" } });
  assert.deepEqual(await names(home), ["a/api", "b/api", "blog", "docs", "shop"]);
  const go = async (cwd: string, ...words: string[]) =>
    findDestination(await home.runtime(cwd), words);
  const journeys = [
    ["notes", ["shop"], "src/shop"],
    [".", ["shop"], "src/shop"],
    ["src/shop/lib", ["shop"], "src/shop"],
    ["notes", ["shop", "lib"], "src/shop/lib"],
    ["notes", ["b/api"], "src/b/api"],
    ["src", ["blog"], "notes"],
    ["src/blog", ["docs"], "src/blog/docs"],
  ];
  for (const [cwd, words, target] of journeys) {
    assert.deepEqual(await go(cwd, ...words), { target: home.at(target), matches: [] });
  }
  assert.deepEqual((await go("notes", "api")).matches, [
    home.at("src/a/api"),
    home.at("src/b/api"),
  ]);
  const inNotes = await home.runtime("notes");
  assert.ok(nextCdrWords(inNotes, []).includes("shop"));
  assert.deepEqual(nextCdrWords(inNotes, ["shop"]), ["lib"]);
});

Deno.test("cdr prefers a project that starts with the word to a list, and knows branches", async () => {
  await using home = new Home();
  for (const folder of ["src/shop/lib/cart", "src/shop/lib/shoes", "notes/shorts"]) {
    home.write(`${folder}/file`, "");
  }
  await makeProject(home, "src/shop");
  await home.git("src/shop", "worktree", "add", "-qb", "cart", "../shop-two");
  const journeys = [
    [".", "sho", "src/shop"],
    [".", "shop-", "src/shop-two"],
    ["notes", "sho", "notes/shorts"],
    ["notes", "cart", "src/shop-two"],
    ["src/shop", "cart", "src/shop-two"],
    ["src/shop-two", "cart", "src/shop-two/lib/cart"],
    ["src/shop-two", "main", "src/shop"],
  ];
  for (const [cwd, word, target] of journeys) {
    assert.equal(findDestination(await home.runtime(cwd), [word]).target, home.at(target), word);
  }
  assert.ok(nextCdrWords(await home.runtime("src/shop-two"), []).includes("main"));
});

Deno.test("path locate finds every project that is listed, and plain folders in a root", async () => {
  await using home = new Home();
  checkouts(home, "code/acme/shop-api", "far/shop-web", "src/blog");
  home.write("repos/shop-notes/file", "");
  home.writeConfig({ projects_added: ["~/far"] });
  const expected = ["code/acme/shop-api", "far/shop-web", "repos/shop-notes"];
  assert.deepEqual(
    locateProjects(await home.runtime(), ["SHOP"]),
    expected.map((it) => home.at(it)),
  );
});

Deno.test("a remote's web page has no credentials, and only a host gives one", () => {
  const pages = {
    "git@example.test:team/shop.git": "https://example.test/team/shop",
    "ssh://git@example.test:2222/team/shop.git": "https://example.test/team/shop",
    "https://me:hunter22@example.test/shop.git?token=x": "https://example.test/shop",
    "http://localhost:3000/shop/": "http://localhost:3000/shop",
    "/srv/git/shop.git": null,
    "C:\\git\\shop": null,
    "ext::sh -c true": null,
    "javascript://example.test/%0aalert(1)": null,
  };
  for (const [remote, page] of Object.entries(pages)) {
    assert.equal(remoteWebUrl(remote), page, remote);
  }
});
