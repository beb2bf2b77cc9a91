// A disk that is full, and files that the user may not write or read.
import assert from "node:assert/strict";
import { shell, testAsOrdinaryUser, testOnSmallDisks } from "../support/confined-homes.ts";
import { populateHome } from "../support/full-home.ts";
import { eventually, isAlive } from "../support/wait.ts";
import {
  assertPrompts,
  assertReadable,
  assertRefused,
  assertServes,
  assertSucceed,
  belongings,
  HOME_WRITERS,
  savePage,
  STATE_WRITERS,
} from "./rounds.ts";

const NO_SPACE = /No space left[^]*Free some disk space/;
const DENIED = /Permission denied[^]*Check the owner/;

/** The service may free a block between two writes, so this goes on until nothing fits. */
function fill(home, folder) {
  return shell(home, `for _ in 1 2 3; do cat /dev/zero >>"${folder}/filler" || :; done`);
}

/** Results then share the temp folder's disk, and no longer the home's. */
function keepResultsApart(home) {
  home.env.XDG_STATE_HOME = `${home.env.TMPDIR}/lasting`;
}

async function assertHomeIsShut(home, url, reason) {
  const before = await belongings(home);
  await assertReadable(home);
  await assertServes(url);
  await assertRefused(home, HOME_WRITERS, reason);
  const { status, text } = await savePage(url);
  assert.equal(status, 500);
  assert.match(text, reason);
  assert.match(text, /HTML: more/, "the editor keeps what was typed");
  await home.output(["stop"]);
  await assertServes(await home.serve());
  assert.equal(await belongings(home), before);
}

testOnSmallDisks("a full home refuses writes in words, and loses nothing", async (home) => {
  const url = await populateHome(home);
  // A run frees blocks for a moment as it replaces its files.
  await home.output(["stop", "collector"]);
  await fill(home, "$HOME");
  await assertHomeIsShut(home, url, NO_SPACE);
  await assertRefused(home, STATE_WRITERS, NO_SPACE);
  const unpacking = await home.run(["version"], { env: { XDG_CACHE_HOME: "" } });
  assert.match(unpacking.stderr, /^Cannot unpack[^]*MB free/);
  await shell(home, "rm filler");
  await assertSucceed(home, [...HOME_WRITERS, ...STATE_WRITERS]);
});

testOnSmallDisks("a full disk holds up state, and only while it lasts", async (home) => {
  keepResultsApart(home);
  const url = await populateHome(home);
  // A script host or a run that ended later would free the block of its note.
  await home.output(["restart"]);
  await home.output(["collector", "stop", "depth"]);
  await fill(home, "$TMPDIR");
  await assertReadable(home);
  await assertServes(url);
  await assertRefused(home, STATE_WRITERS, NO_SPACE);
  await home.output(["collector", "start", "depth"]);

  const runs = async () => (await home.json(["collector", "history", "depth"])).length;
  const before = await runs();
  await shell(home, 'rm "$TMPDIR/filler"');
  await eventually("runs are recorded again", async () => await runs() > before);
  await assertPrompts(home, /DEP/);
});

testOnSmallDisks(
  "stop ends a killed service's programs with no room to note them",
  async (home) => {
    await shell(home, "mkdir -p .developer-dashboard/dashboards/ajax");
    await shell(
      home,
      "cat >.developer-dashboard/dashboards/ajax/stay.sh",
      "echo $$; exec sleep 300",
    );
    const url = await home.serve();
    const { pid } = await home.json(["status", "-o", "json"]);
    const housekept = () => home.json(["collector", "history", "housekeeper"]);
    await eventually("the service is at rest", async () => (await housekept()).length > 0);
    await fill(home, "$HOME");
    const stream = (await fetch(`${url}/ajax/stay.sh`)).body.getReader();
    const handler = Number(new TextDecoder().decode((await stream.read()).value));
    Deno.kill(pid, "SIGKILL");
    await stream.read().catch(() => {});
    await home.output(["stop"]);
    assert.equal(isAlive(handler), false);
  },
);

testOnSmallDisks(
  "with no room from the start, serve says so and stop has no need",
  async (home) => {
    await fill(home, "$HOME");
    await fill(home, "$TMPDIR");
    await assertPrompts(home);
    await assertRefused(home, ["init", "serve --host 127.0.0.1 --port 0"], NO_SPACE);
    await assertSucceed(home, ["status", "stop"]);
  },
);

testAsOrdinaryUser("a read-only home refuses writes in words, and serves on", async (home) => {
  keepResultsApart(home);
  const url = await populateHome(home);
  await shell(home, "chmod -R a-w .");
  await assertHomeIsShut(home, url, DENIED);
  await assertSucceed(home, STATE_WRITERS);
});

testAsOrdinaryUser(
  "a read-only home that was never used works with a state root elsewhere",
  async (home) => {
    await shell(home, "chmod a-w .");
    await assertPrompts(home);
    await assertRefused(home, ["init"], DENIED);
    await assertRefused(home, ["serve"], /Permission denied[^]*DEVELOPER_DASHBOARD_STATE_ROOT/);
    await assertSucceed(home, ["status", "stop"]);
    home.env.DEVELOPER_DASHBOARD_STATE_ROOT = `${home.env.TMPDIR}/state`;
    assert.equal(
      (await fetch(`${await home.serve()}/system/status`, { method: "HEAD" })).status,
      200,
    );
    await assertSucceed(home, ["status", "stop"]);
  },
);

testAsOrdinaryUser("searches go on past a folder that is not the user's to read", async (home) => {
  await shell(
    home,
    `mkdir -p projects/pond work tree/a-shut/pond tree/b-blind/pond tree/open/pond
    for folder in tree/*/pond; do touch $folder/frog.txt; done
    chmod 000 tree/a-shut work; chmod 400 tree/b-blind`,
  );
  const pond = home.at("tree/open/pond");
  const run = async (line) => {
    const { code, stdout, stderr } = await home.exec(["sh", "-c", line], { cwd: "tree" });
    assert.deepEqual({ line, code, stderr }, { line, code: 0, stderr: "" });
    return stdout.trim();
  };
  assert.equal(await run('eval "$(dashboard shell sh)"; cdr pond && pwd'), pond);
  assert.match(await run("dashboard path complete-cdr 1 cdr po"), /^pond$/);
  assert.deepEqual(JSON.parse(await run("dashboard file locate frog -o json")), [
    `${pond}/frog.txt`,
  ]);
  assert.match(await run("dashboard of --print . frog"), /^\S*open\/pond\/frog\.txt$/);
  assert.match(await run("dashboard path locate pond"), /projects\/pond/);
});
