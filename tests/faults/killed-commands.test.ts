import assert from "node:assert/strict";
import { listFolder } from "../../runtime/files/read.ts";
import { ensureFolder, PARTIAL_PREFIX } from "../../runtime/files/store.ts";
import { listVersions } from "../../runtime/files/versions.ts";
import { watchFile } from "../../runtime/layers/watched.ts";
import { basename, join } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { release } from "../skills/support.ts";
import { Home } from "../support/home.ts";
import { slowTest, testUnlessMissing } from "../support/needs.ts";
import { MISSING_PROC } from "../support/processes.ts";
import { assertNothingRuns, assertNoTornJson, KILLS, runAndKill, seeded } from "./killing.ts";

/** Large, so that writing it takes long enough to be interrupted. */
const bulk = (n) => `${n} `.repeat(200_000).trim();
const stateFile = (home, ending) => {
  const file = filesBelow(home.at(".local/state")).find((name) => name.endsWith(ending));
  return home.read(join(".local/state", file));
};

function wholeVersion(text) {
  const version = parseInt(text);
  assert.ok(text.trim() === bulk(version), `version ${version} is torn`);
  return version;
}

const config = (home) => JSON.parse(home.read("DD/config/config.json"));

/** Each writes version `n` of something, and tells which version is there now. */
const WRITERS = [
  {
    write: (n) => ({ args: ["path", "add", "it", `/${n}`] }),
    read: (home) => Number(config(home).path_aliases.it.slice(1)),
  },
  {
    write: (n) => ({ args: ["link", "add", "it", `/${n}`] }),
    read: (home) => Number(config(home).links.it.url.slice(1)),
  },
  {
    write: (n) => ({ args: ["collector", "set", "edited", "--command", `${n}`] }),
    read: (home) => Number(config(home).collectors[0].command),
  },
  {
    write: (n, home) => ({ args: ["projects", "watch", ensureFolder(home.at(`src/${n}`))] }),
    read(home) {
      const { folders } = JSON.parse(home.read(watchFile(home.path)));
      return Math.max(...folders.map((folder) => Number(basename(folder))));
    },
  },
  {
    write: (n) => ({ args: ["page", "save", "it"], input: `TITLE: It\n---\nHTML: ${bulk(n)}` }),
    read: (home) => wholeVersion(home.read("DD/dashboards/it").split("HTML: ")[1]),
  },
  {
    write: (n) => ({ args: ["indicator", "set", "it", `${n}`, "I", "ok"] }),
    read: (home) => Number(JSON.parse(stateFile(home, "indicators/it/status.json")).label),
  },
  {
    write: (n) => ({ args: ["collector", "write-result", "it", "0"], input: bulk(n) }),
    read: (home) => wholeVersion(stateFile(home, "collectors/it/stdout")),
  },
];

/** A command may finish before its kill, so this goes on until enough kills have landed. */
async function untilKilled(times, mostChanges, attempt) {
  let kills = 0;
  for (const [index, changes] of (await seeded(times * 20, mostChanges)).entries()) {
    if (await attempt(index + 1, changes) && ++kills === times) return;
  }
  assert.fail(`Only ${kills} of ${times} kills came in time`);
}

function partialFiles(home) {
  return filesBelow(home.box).filter((file) => file.includes(PARTIAL_PREFIX));
}

slowTest("a killed writer leaves the old version or the new, and no litter for long", async () => {
  await using home = new Home();
  home.writeConfig({
    path_aliases: { bulk: bulk(0) },
    collectors: [{ name: "edited", command: "x" }],
  });
  for (const { args, input } of WRITERS.map(({ write }) => write(0, home))) {
    await home.output(args, { input });
  }
  const folders = [home.layer, home.env.TMPDIR, home.at(".local/state")];
  const runtime = await home.runtime();
  const replaceable = ["DD/config/config.json", "DD/dashboards/it"].map((file) => home.at(file));
  await untilKilled(KILLS.writer, 8, async (n, changes) => {
    const texts = replaceable.map((file) => home.read(file));
    const { write, read } = WRITERS[n % WRITERS.length];
    const before = WRITERS.map((writer) => writer.read(home));
    const old = before[n % WRITERS.length];
    const { wasKilled } = await runAndKill(home, { ...write(n, home), folders, changes });
    const stored = wasKilled && read(home) === old ? old : n;
    const after = WRITERS.map((writer) => writer.read(home));
    assert.deepEqual(after, before.with(n % WRITERS.length, stored));
    for (const [index, file] of replaceable.entries()) {
      const holders = [file, listVersions(runtime, file)[0]?.path ?? file];
      assert.ok(holders.some((it) => home.read(it) === texts[index]), `${file} lost a version`);
    }
    assertNoTornJson(home);
    return wasKilled;
  });

  assert.ok(partialFiles(home).length > 0, "some kills came in the middle of a write");
  assert.doesNotMatch(await home.output(["page", "list"]), /partial/);
  for (const file of partialFiles(home)) Deno.utimeSync(join(home.box, file), 0, 0);
  const inProgress = home.write(`DD/config/${PARTIAL_PREFIX}1-a`, "");
  await home.output(["housekeeper"]);
  assert.deepEqual(partialFiles(home).map((file) => join(home.box, file)), [inProgress]);
});

testUnlessMissing(
  MISSING_PROC,
  "a killed install leaves one whole copy and its state",
  async () => {
    await using home = new Home();
    const leaves = Array.from({ length: 10 }, (_, n) => `cli/leaf${n}`);
    const say = '#!/bin/sh\ncd "${0%/*}" && cat leaf* ../state/mine ../config/mine\n';
    for (const version of ["0", "1"]) {
      const files = Object.fromEntries(leaves.map((leaf) => [leaf, version]));
      await release(home, "oak", version, { ...files, "cli/say": say });
      await home.git("src/oak", "tag", `v${version}`);
    }
    const installing = (
      version,
    ) => ["skills", "install", `file://${home.at("src/oak")}#v${version}`];
    await home.output(installing(0));
    for (const folder of ["state", "config"]) home.write(`DD/skills/oak/${folder}/mine`, " kept");

    let version = 0;
    await untilKilled(KILLS.install, 60, async (_, changes) => {
      const [args, folders] = [installing(1 - version), [home.layer]];
      const { wasKilled } = await runAndKill(home, { args, folders, changes });
      const said = await home.output(["oak.say"]);
      assert.match(said, /^(0{10}|1{10}) kept kept$/);
      assert.ok(wasKilled || Number(said[0]) !== version, "an install that succeeded is in place");
      assert.match(home.read("DD/ddfile"), /^file:.*#v[01]\n$/);
      version = Number(said[0]);
      return wasKilled;
    });
    await assertNothingRuns(home);
    await home.output(installing(1));
    assert.deepEqual(listFolder(home.at("DD/skills")), ["oak"]);
  },
);

slowTest("50 path adds at once keep all 50", async () => {
  await using home = new Home();
  const aliases = Array.from({ length: 50 }, (_, n) => [`place${n}`, `/srv/${n}`]);
  await Promise.all(aliases.map((alias) => home.output(["path", "add", ...alias])));
  const stored = JSON.parse(home.read("DD/config/config.json")).path_aliases;
  assert.deepEqual(stored, Object.fromEntries(aliases));
});
