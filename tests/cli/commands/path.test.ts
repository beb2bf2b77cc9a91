import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";

const JSON_OUTPUT = ["-o", "json"];

Deno.test("an alias is stored from $HOME, and the rest of the config stays as written", async () => {
  await using home = new Home();
  home.write("DD/config/config.json", '{\n  // mine\n  "path_aliases": null\n}\n');
  await home.output(["path", "add", "café", "docs/../notes"]);
  await home.output(["path", "add", "sibling", `${home.path}2`]);
  await home.output(["path", "add", "config", "~"]);
  assert.match(home.read("DD/config/config.json"), /\/\/ mine/);
  assert.deepEqual((await home.json(["config", "show"])).path_aliases, {
    café: "$HOME/notes",
    sibling: `${home.path}2`,
    config: "$HOME",
  });
  assert.equal(await home.output(["path", "resolve", "config"]), `${home.path}\n`);
  assert.match((await home.run(["path", "resolve", "cafe"])).stderr, /Did you mean café\?/);
  assert.match((await home.run(["path", "add", "/srv", "srv"])).stderr, /plain name first/);
  assert.match((await home.run(["path", "add", "lonely"])).stderr, /DIR is missing/);
});

Deno.test("del touches the deepest layer only, and says what remains", async () => {
  await using home = new Home();
  home.write("shop/.developer-dashboard/.keep", "");
  await home.output(["path", "add", "store", "shop"]);
  const { stdout, stderr } = await home.run(["path", "del", "."], { cwd: "shop" });
  assert.match(stdout, /store +no/);
  assert.match(stderr, /Another layer still gives store/);
  assert.ok(!exists(home.at("shop/.developer-dashboard/config")));
  const removed = await home.json(["path", "rm", "store", ...JSON_OUTPUT]);
  assert.deepEqual(removed, { name: "store", removed: 1 });
});

Deno.test("cdr takes patterns and plain names alike, and keeps out of .git", async () => {
  await using home = new Home();
  for (const name of ["c++", "a (1)", "Écrits", ".git/hooks"]) home.write(`x/${name}/file`, "");
  const target = async (...words) => (await home.json(["path", "cdr", ...words])).target;
  assert.equal(await target("c++"), home.at("x/c++"));
  assert.equal(await target("a (1)"), home.at("x/a (1)"));
  assert.equal(await target("^./x/é"), home.at("x/Écrits"));
  assert.equal(await target("hooks"), "");
  assert.equal(await target("--all", "hooks"), home.at("x/.git/hooks"));
});

Deno.test("complete-cdr offers aliases and folders, even with a broken config", async () => {
  await using home = new Home();
  for (const name of ["stove", "st\nrange", "red/box", "blue/bag"]) home.write(`${name}/file`, "");
  home.writeConfig({ path_aliases: { store: "~" } });
  const offered = (...words) =>
    home.output(["path", "complete-cdr", `${words.length}`, "cdr", ...words]);
  assert.equal(await offered("st"), "store\nstove\n");
  assert.equal(await offered("store", "red", "b"), "box\n");
  home.write("DD/config/config.json", "{");
  assert.equal(await offered("st"), "stove\n");
});

Deno.test("file locate matches words literally, below the folder as given", async () => {
  await using home = new Home();
  for (const name of ["A.B.md", "aXb.md", "node_modules/a.b"]) home.write(`docs/${name}`, "");
  const found = (...words) => home.json(["file", "locate", ...JSON_OUTPUT, ...words]);
  assert.deepEqual(await found("a.b"), [home.at("docs/A.B.md")]);
  assert.deepEqual(await found("docs", "a.b", "--all"), ["docs/A.B.md", "docs/node_modules/a.b"]);
  assert.match((await home.run(["file", "locate", "~/nowhere", "a"])).stderr, /no such folder/);
});

Deno.test("a file alias wins over a built-in name", async () => {
  await using home = new Home();
  await home.output(["file", "add", "auth_log", "mine.log"]);
  const files = await home.json(["files", ...JSON_OUTPUT]);
  assert.equal(files.auth_log, home.at("mine.log"));
  assert.equal(files.dashboard_log, home.at("DD/logs/dashboard.log"));
  assert.equal((await home.run(["file", "resolve", "constructor"])).code, 1);
});
