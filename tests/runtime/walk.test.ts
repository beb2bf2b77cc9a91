import assert from "node:assert/strict";
import { walk } from "../../runtime/files/walk.ts";
import { Home } from "../support/home.ts";

const listed = (root, options?) =>
  Array.from(walk(root, options), (entry) => entry.relative + (entry.isFolder ? "/" : "")).sort();

Deno.test("the walk skips .git and node_modules unless they are asked for", async () => {
  await using home = new Home();
  for (const file of [".git/HEAD", "a/node_modules/x", ".hidden"]) home.write(file, "");
  assert.deepEqual(listed(home.path), [".hidden", "a/"]);
  assert.deepEqual(
    listed(home.path, { words: ["node_modules/x"] }),
    [".hidden", "a/", "a/node_modules/", "a/node_modules/x"],
  );
  assert.ok(listed(home.path, { all: true }).includes(".git/HEAD"));
});

Deno.test("the walk lists links but is not trapped by them", async () => {
  await using home = new Home();
  home.write("a/file", "");
  const links = { "a/up": "..", "a/self": "self", "a/broken": "nowhere", "a/same": "file" };
  for (const [link, target] of Object.entries(links)) Deno.symlinkSync(target, home.at(link));
  assert.deepEqual(listed(home.path), ["a/", "a/file", "a/same", "a/up/"]);
  assert.ok(listed(home.at("a/up")).includes("a/file"));
});

Deno.test("the walk carries on past a folder that it cannot read", async () => {
  await using home = new Home();
  for (const file of ["gone/file", "kept/file"]) home.write(file, "");
  // Modes do not stop root, so the folder is taken away between its listing and its reading.
  const seen = [];
  for (const { relative } of walk(home.path)) {
    if (relative === "gone") Deno.removeSync(home.at("gone"), { recursive: true });
    seen.push(relative);
  }
  assert.deepEqual(seen.sort(), ["gone", "kept", "kept/file"]);
});
