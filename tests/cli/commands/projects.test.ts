import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { shell, testAsOrdinaryUser } from "../../support/confined-homes.ts";
import { Home } from "../../support/home.ts";
import { slowTest } from "../../support/needs.ts";
import { addUpstream, commit, makeProject, startConflict } from "../../support/projects.ts";

async function listed(home: Home, ...flags: string[]) {
  const rows = await home.json(["projects", "-o", "json", ...flags]);
  return Object.fromEntries(rows.map((row) => [row.name, row]));
}

function assertHas(row: object, expected: object): void {
  assert.deepEqual(row, { ...row, ...expected });
}

Deno.test("projects tells the state of every kind of checkout", async () => {
  await using home = new Home();
  home.env.GIT_COMMITTER_DATE = "2020-01-01T00:00:00Z";
  const folders = ["clean", "dirty", "ahead", "rebase", "merge", "broken"];
  await Promise.all(folders.map((name) => makeProject(home, `src/${name}`)));
  home.write("src/dirty/README.md", "stashed");
  await home.git("src/dirty", "stash", "-q");
  for (const file of ["README.md", "new/a", "new/b"]) home.write(`src/dirty/${file}`, "edit");
  await addUpstream(home, "src/ahead");
  await commit(home, "src/ahead", "Fix \x1b[31mit");
  await home.git("src/ahead", "worktree", "add", "-qb", "side", "../side");
  await startConflict(home, "src/rebase", "rebase");
  await startConflict(home, "src/merge", "merge");
  Deno.utimeSync(home.at("src/dirty/new/b"), new Date(), new Date(Date.now() + 60_000));
  home.write("src/broken/.git/index", "not an index, though long enough to be read as one");
  home.write("src/orphan/.git", "gitdir: /nowhere");
  await home.git("src", "init", "-qb", "trunk", "empty");

  const rows = await listed(home);
  assert.equal(Object.keys(rows)[0], "dirty");
  const settled = { branch: "main", changed: 0, ahead: null, behind: null, ports: [], error: null };
  assertHas(rows.clean, { ...settled, path: home.at("src/clean") });
  assertHas(rows.dirty, { changed: 3, stashes: 1 });
  assertHas(rows.ahead, { ahead: 1, behind: 0, repository: null });
  assertHas(rows.side, { branch: "side", ahead: null, unpushed: 1, repository: rows.ahead.path });
  assertHas(rows.rebase, { branch: "topic", operation: "rebase", conflicts: 1 });
  assertHas(rows.merge, { branch: "topic", operation: "merge", changed: 1 });
  assertHas(rows.empty, { branch: "trunk", last_commit: null, error: null });
  assert.match(rows.broken.error, /^unreadable: /);
  assert.match(rows.orphan.error, /^broken: /);

  assert.deepEqual(Object.keys(await listed(home, "--dirty")).sort(), ["dirty", "merge", "rebase"]);
  assert.deepEqual(Object.keys(await listed(home, "--unpushed")).sort(), [
    "ahead",
    "clean",
    "dirty",
    "merge",
    "rebase",
    "side",
  ]);
  const table = await home.output(["projects", "-o", "table"]);
  assert.match(table, /^side \(worktree of ahead\) +side +↑1 .*Fix .*it$/m);
  assert.match(table, /^rebase +topic +rebase in progress, 1 conflict/m);
  assert.ok(!table.includes("\x1b"));

  await commit(home, "src/clean", "Newer than what was stored");
  assert.equal((await listed(home)).clean.last_commit.subject, "Newer than what was stored");
});

Deno.test("looking runs no program that a checkout names, and changes no index", async () => {
  await using home = new Home();
  home.write("src/shop/.gitattributes", "* filter=mine\n");
  await makeProject(home, "src/shop");
  const program = home.writeExecutable("program", `#!/bin/sh\ntouch '${home.at("ran")}'\ncat\n`);
  for (const key of ["core.fsmonitor", "filter.mine.clean", "core.pager"]) {
    await home.git("src/shop", "config", key, program);
  }
  home.write("src/shop/README.md", "B project.\n");
  const index = Deno.readFileSync(home.at("src/shop/.git/index"));
  assert.equal((await listed(home)).shop.changed, 1);
  assert.ok(!exists(home.at("ran")));
  assert.deepEqual(Deno.readFileSync(home.at("src/shop/.git/index")), index);
});

slowTest("checkouts that hang get a row that says so, and the others are read", async () => {
  await using home = new Home();
  await makeProject(home, "src/quick");
  await makeProject(home, "src/hangs");
  await makeProject(home, "src/pipe");
  Deno.removeSync(home.at("src/pipe/.git/config"));
  await home.exec(["mkfifo", "src/pipe/.git/config"]);
  const git = findProgram("git", home.env);
  home.writeExecutable(
    "../bin/git",
    `#!/bin/sh\ncase $(pwd) in */hangs) exec sleep 600;; esac\nexec ${git} "$@"\n`,
  );
  const { quick, hangs, pipe } = await listed(home);
  assertHas(quick, { branch: "main", error: null });
  assert.match(hangs.error, /^too slow/);
  assert.match(pipe.error, /^broken/);
});

Deno.test("a folder that is not there is refused, and hide says how to undo it", async () => {
  await using home = new Home();
  await makeProject(home, "src/shop");
  for (const action of ["add", "hide", "watch"]) {
    await assert.rejects(home.output(["projects", action, "nowhere"]), /There is no folder/);
  }
  await home.output(["projects", "watch"], { cwd: "src/shop" });
  assert.equal((await listed(home)).shop.watched, true);
  assert.match(
    await home.output(["projects", "hide", "shop"]),
    /stopped watching.*\n.*projects add/,
  );
  assert.deepEqual(await listed(home), {});
});

testAsOrdinaryUser("a git folder that we may not open is unreadable, not broken", async (home) => {
  await shell(home, "git init -q src/locked && chmod 0 src/locked/.git");
  assert.match((await listed(home)).locked.error, /^unreadable: you may not open/);
});
