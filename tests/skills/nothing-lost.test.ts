import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { EXECUTABLE, Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";
import { eventually } from "../support/wait.ts";
import { fakeTool, install, installed, release } from "./support.ts";

const ROOT = "DD/skills/oak";
const KEEPS_NOTES = {
  "cli/note": '#!/bin/sh\ncd "$DEVELOPER_DASHBOARD_SKILL_STATE_ROOT" && touch "$@" && ls\n',
};

/** A `make` that waits for the file `go`, and ends with the status written in it. */
function slowMake(home: Home) {
  const wait = 'until [ -s "$HOME/go" ] || [ ! -d "$HOME" ]; do sleep 0.05; done';
  fakeTool(home, "make", `touch "$HOME/making"; ${wait}; exit "$(cat "$HOME/go")"`);
  return () => eventually("make runs", () => exists(home.at("making")));
}

Deno.test("a reinstall keeps what was written here, and takes the rest from the source", async () => {
  await using home = new Home();
  const shipped = (text) => ({ "config/same": text, "config/edited": text });
  await install(home, await release(home, "oak", "1", { ...shipped("1"), "config/gone": "1" }));
  const own = [
    ...["state/a/b", "logs/run.log", ".disabled", "config/token", "config/edited", "perl5/A.pm"],
    ...["skills/bud/state/a", "skills/bud/.disabled", "skills/bud/config/b"],
  ];
  for (const path of own) home.write(`${ROOT}/${path}`, "mine");
  home.write(`${ROOT}/config/config.json`, '{"mine": 1}');
  Deno.removeSync(home.at("src/oak/config/gone"));

  const { stderr } = await home.run([
    "skills",
    "install",
    await release(home, "oak", "2", shipped("2")),
  ]);
  assert.match(stderr, /^Kept your .*config\/edited\. [^\n]*\n$/);
  await home.output(["skills", "update"]);
  for (const path of own) assert.equal(home.read(`${ROOT}/${path}`), "mine", path);
  assert.equal(home.read(`${ROOT}/config/config.json`), '{"mine": 1}');
  assert.equal(home.read(`${ROOT}/config/same`), "2");
  assert.equal(home.read(`${ROOT}/config/edited.new`), "2");
  assert.ok(!exists(home.at(`${ROOT}/config/gone`)));
});

for (const hasRecord of [true, false]) {
  Deno.test(`an update keeps what the user added to a skill (record: ${hasRecord})`, async () => {
    await using home = new Home();
    const files = (n) => ({
      ".env": `VERSION=${n}\nHOST=h${n}\nURL=$HOST\nSIZE=${n}\n`,
      "both": n,
    });
    await install(home, await release(home, "oak", "1", { ...files("1"), "gone": "1" }));
    if (!hasRecord) Deno.removeSync(home.at(`${ROOT}/.installed.json`));
    home.write(`${ROOT}/.env`, 'VERSION=1\nHOST=mine\nURL=$HOST\nSIZE=1\nKEY="a\nb"\n');
    for (const path of ["both", "cli/added"]) home.write(`${ROOT}/${path}`, "mine");
    Deno.removeSync(home.at("src/oak/gone"));
    await release(home, "oak", "2", files("2"));

    assert.match((await home.run(["skills", "update"])).stderr, /^Replaced .*oak\/both, /);
    assert.equal((await home.run(["skills", "update"])).stderr, "");
    assert.equal(
      home.read(`${ROOT}/.env`),
      'VERSION=2\nHOST=mine\nURL=$HOST\nSIZE=2\nKEY="a\nb"\n',
    );
    assert.deepEqual(["both", "cli/added"].map((it) => home.read(`${ROOT}/${it}`)), ["2", "mine"]);
    assert.ok(!exists(home.at(`${ROOT}/gone`)));
    await home.output(["skills", "uninstall", "oak"]);
    for (const path of ["oak/both", "cli/added"]) {
      assert.equal(await home.output(["versions", "show", path]), "mine");
    }
  });
}

Deno.test("a copy that the Perl program cloned updates from its remote", async () => {
  await using home = new Home();
  const url = await release(home, "oak", "1", { "config/same": "1", "config/edited": "1" });
  await home.git(".", "clone", "-q", url, home.at(ROOT));
  home.write(`${ROOT}/config/config.json`, "{}\n");
  home.write(`${ROOT}/config/edited`, "mine");
  await release(home, "oak", "2", { "config/same": "2", "config/config.json": '{"a": 2}' });
  await home.output(["skills", "update", "oak"]);
  const files = ["same", "edited", "config.json"].map((name) =>
    home.read(`${ROOT}/config/${name}`)
  );
  assert.deepEqual(files, ["2", "mine", '{"a": 2}']);
});

for (const [status, version] of [["0", "2"], ["3", "1"]]) {
  Deno.test(`state written during an install that ends with ${status} is kept`, async () => {
    await using home = new Home();
    await install(home, await release(home, "oak", "1", KEEPS_NOTES));
    await home.output(["oak.note", "before"]);
    const making = slowMake(home);
    const url = await release(home, "oak", "2", { Makefile: "" });
    const installing = home.run(["skills", "install", url]);
    await making();
    assert.equal(await home.output(["oak.say"]), "oak 1\n");
    await home.output(["oak.note", "during"]);
    home.write(`${ROOT}/state/real-path`, "");
    home.write("go", status);
    assert.equal((await installing).code, status === "0" ? 0 : 1);
    assert.equal(await home.output(["oak.say"]), `oak ${version}\n`);
    assert.equal(await home.output(["oak.note", "."]), "before\nduring\nreal-path\n");
    assert.deepEqual(installed(home), ["oak"]);
  });
}

for (const signal of ["SIGKILL", "SIGINT"]) {
  Deno.test(`${signal} while dependencies install leaves the old copy working`, async () => {
    await using home = new Home();
    await install(home, await release(home, "oak", "1", KEEPS_NOTES));
    await home.output(["oak.note", "before"]);
    const making = slowMake(home);
    const url = await release(home, "oak", "2", { Makefile: "" });
    await home.run(["skills", "install", url], {
      onStart: (pid) => making().then(() => Deno.kill(-pid, signal)),
    });
    assert.equal(await home.output(["oak.say"]), "oak 1\n");
    await home.output(["oak.note", "later"]);
    await install(home, await release(home, "elm", "1"));
    assert.deepEqual(installed(home), ["elm", "oak"]);
    assert.equal(await home.output(["oak.note", "."]), "before\nlater\n");
  });
}

Deno.test("a second install waits for the first, which alone sees its unfinished copy", async () => {
  await using home = new Home();
  const making = slowMake(home);
  const url = await release(home, "oak", "1", { cpanfile: "", Makefile: "" });
  fakeTool(home, "cpanm", 'dashboard oak.say >"$HOME/said"');
  const first = install(home, url);
  await making();
  assert.equal(home.read("said"), "oak 1\n");
  assert.deepEqual(await home.json(["skills", "list", "-o", "json"]), { skills: [] });
  const second = await home.run(["skills", "install", url], {
    onStderr: () => void home.write("go", "0"),
  });
  assert.match(second.stderr, /^Waiting for another install of oak/);
  assert.match(second.stdout, /no update/);
  assert.equal((await first).status, "installed");
});

testWith(["strace"], "a kill before any one rename loses nothing", async () => {
  await using home = new Home();
  const first = await release(home, "oak", "1", KEEPS_NOTES);
  await home.git("src/oak", "tag", "v1");
  await release(home, "oak", "2");
  const versionsLeft = new Set();
  await install(home, first);
  await home.output(["oak.note", "kept"]);
  for (let nth = 1, killed = true; killed; nth++) {
    await install(home, `${first}#v1`);
    assert.deepEqual(installed(home), ["oak"]);
    const inject = `inject=/^rename:signal=KILL:when=${nth}`;
    const strace = ["strace", "-o", "/dev/null", "-e", "trace=/^rename", "-e", inject];
    killed = (await home.exec([...strace, EXECUTABLE, "skills", "install", first])).code !== 0;
    if (killed) versionsLeft.add(await home.output(["oak.say"]));
    assert.equal(await home.output(["oak.note", "."]), "kept\n", `at rename ${nth}`);
  }
  assert.deepEqual([...versionsLeft], ["oak 1\n", "oak 2\n"]);
});
