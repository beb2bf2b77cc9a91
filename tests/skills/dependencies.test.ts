import assert from "node:assert/strict";
import { exists, listFolder } from "../../runtime/files/read.ts";
import { planSteps } from "../../skills/dependencies/plan.ts";
import { Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";
import { fakePackageManagers, fakeTool, install, installed, release } from "./support.ts";
import { Terminal } from "./terminal.ts";

async function commandsFor(home: Home, files, { family = "debian", skipsTests = false } = {}) {
  for (const [name, text] of Object.entries(files)) home.write(`kit/${name}`, text);
  const places = { root: "/root", files: home.at("kit"), scratch: home.path };
  const host = { family, isRoot: false };
  const target = { name: "kit", ...places, skipsTests, host, runtime: await home.runtime() };
  return (await planSteps(target)).map(({ command }) => command.join("|"));
}

Deno.test("each system is asked for its own missing packages alone", async () => {
  await using home = new Home();
  const query = 'case "$*" in *here) printf "install ok installed" ;; *) exit 1 ;; esac';
  for (const tool of ["dpkg-query", "apk", "rpm"]) fakeTool(home, tool, query);
  const names = ["aptfile", "apkfile", "dnfile", "brewfile", "wingetfile"];
  const files = Object.fromEntries(
    names.map((name) => [name, "\ufeff# x\r\nhere\r\n a; b # y\r\n"]),
  );
  const expected = {
    debian: ["sudo|apt-get|install|-y|a; b"],
    alpine: ["sudo|apk|add|--no-cache|a; b"],
    fedora: ["sudo|dnf|install|-y|a; b"],
    darwin: ["brew|install|here|a; b"],
    windows: ["winget|install|--id|here|--exact", "winget|install|--id|a; b|--exact"],
  };
  for (const [family, commands] of Object.entries(expected)) {
    assert.deepEqual(await commandsFor(home, files, { family }), commands);
  }
});

Deno.test("an option, or apt's order to remove, is not a package", async () => {
  const manifests = [
    { aptfile: "-oDPkg::Pre-Invoke::=x" },
    { aptfile: "jq-" },
    { "package.json": '{"dependencies": {"--registry=x": "1"}}' },
  ];
  for (const files of manifests) {
    await using home = new Home();
    await assert.rejects(commandsFor(home, files), /is not a package/);
  }
});

Deno.test("make runs the goals that are defined, and --notest skips the tests", async () => {
  await using home = new Home();
  const files = { Makefile: ".PHONY: test\nclean := no\ncheck tests: all\n\techo test: x\n" };
  assert.deepEqual(await commandsFor(home, files), ["make", "make|tests", "make|install"]);
  assert.deepEqual(await commandsFor(home, files, { skipsTests: true }), ["make", "make|install"]);
});

Deno.test("Node packages join those already in the home folder", async () => {
  await using home = new Home();
  const files = "node_modules/@a/new/x node_modules/both/new node_modules/.bin/new";
  fakeTool(home, "npx", `for f in ${files}; do mkdir -p "\${f%/*}"; touch "$f"; done`);
  for (const path of ["@a/old/x", "both/old", ".bin/old"]) home.write(`node_modules/${path}`, "");
  const manifest = '{"dependencies": {"both": "2"}}';
  await install(home, await release(home, "oak", "1", { "package.json": manifest }));
  const found = ["@a", "both", ".bin"].map((name) => listFolder(home.at(`node_modules/${name}`)));
  assert.deepEqual(found, [["new", "old"], ["new"], ["new", "old"]]);
});

Deno.test("the first failure ends the install, quoting the tool, and leaves nothing", async () => {
  await using home = new Home();
  const calls = fakePackageManagers(home);
  fakeTool(home, "cpanm", "echo No such module >&2; exit 4");
  const url = await release(home, "oak", "1", { cpanfile: "", Makefile: "" });
  const { code, stderr } = await home.run(["skills", "install", url]);
  assert.equal(code, 1);
  assert.match(stderr, /cpanm .* ended with status 4\.\n {2}No such module\n/);
  assert.deepEqual([calls(), installed(home), exists(home.at("DD/ddfile"))], [[], [], false]);
});

testWith(["tmux"], "a terminal shows running and waiting steps, then the versions", async () => {
  await using home = new Home();
  await using terminal = new Terminal(home);
  fakeTool(home, "make", 'echo "compiling $1"; until [ -e "$HOME/go" ]; do sleep 0.05; done');
  await terminal.start(
    `dashboard skills install ${await release(home, "oak", "1", { Makefile: "" })}`,
  );
  await terminal.shows(/→ Makefile +make\n +compiling\n +· Makefile +make install/);
  home.write("go", "");
  await terminal.shows(
    /^oak from \S+\n +✓ Makefile +make\n +✓ Makefile +make install\nSkill +Before/,
  );
});
