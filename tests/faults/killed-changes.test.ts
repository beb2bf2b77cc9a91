// A change of several files is stopped before each of its steps in turn, and must lose nothing.
import assert from "node:assert/strict";
import { appendRun, readHours } from "../../core/collectors/history/archive.ts";
import { readRuns } from "../../core/collectors/history/runs.ts";
import { environmentPath, saveEnvironment, viewEnvironment } from "../../core/http/environments.ts";
import { findPage } from "../../core/pages/find.ts";
import { deletePage, renamePage, restorePage } from "../../core/pages/history.ts";
import { savePageText } from "../../core/pages/save.ts";
import { exists } from "../../runtime/files/read.ts";
import { remove } from "../../runtime/files/store.ts";
import { listVersionedFiles, listVersions } from "../../runtime/files/versions.ts";
import { join } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { Home } from "../support/home.ts";
import { slowTest } from "../support/needs.ts";
import { stoppedAt } from "./killing.ts";

function atEachStep(home: Home, { prepare, change, check }) {
  let changes = 0;
  for (let wasStopped = true; wasStopped; changes++) {
    for (const folder of ["DD", ".local"]) remove(home.at(folder));
    prepare();
    wasStopped = stoppedAt(changes, change);
    check();
  }
  assert.ok(changes > 3);
}

/** All that the user can open or restore. */
function reachableText(home: Home, runtime): string {
  const kept = listVersionedFiles(runtime).flatMap((file) => listVersions(runtime, file));
  const own = filesBelow(home.layer).filter((file) => !file.includes(".partial-"));
  const paths = [...own.map((file) => join(home.layer, file)), ...kept.map(({ path }) => path)];
  return paths.map((path) => home.read(path)).join();
}

const DRAFTS = ["first draft", "second draft", "third draft"];

slowTest("a page that is renamed, deleted or restored keeps every version", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const find = (id) => findPage(runtime, () => ({}), id);
  const save = (text) => savePageText(runtime, "notes", text);
  const changes = [
    () => renamePage(runtime, ["notes", "team/notes"], find),
    () => deletePage(runtime, "notes", find("notes")),
    () => restorePage(runtime, "notes", 1),
    () => save("# Now in Markdown"),
  ];
  for (const change of changes) {
    atEachStep(home, {
      prepare: () => DRAFTS.forEach((draft) => save(`BOOKMARK: notes\n---\nHTML: ${draft}`)),
      change,
      check() {
        const text = reachableText(home, runtime);
        assert.deepEqual(DRAFTS.filter((draft) => !text.includes(draft)), []);
      },
    });
  }
});

slowTest("an environment that is renamed keeps its values, old and new", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const save = (from, name, value) => {
    const revision = from && viewEnvironment(environmentPath(runtime, from)).revision;
    const variables = [{ key: "token", value, enabled: true, isSecret: false }];
    saveEnvironment(runtime, from, { name, revision, variables });
  };
  atEachStep(home, {
    prepare() {
      save("", "Test", DRAFTS[0]);
      save("Test", "Test", DRAFTS[1]);
    },
    change: () => save("Test", "Staging", DRAFTS[2]),
    check() {
      assert.ok(DRAFTS.slice(0, 2).every((draft) => reachableText(home, runtime).includes(draft)));
      const files = ["Test", "Staging"].map((name) => `DD/config/api-environments/${name}.json`);
      assert.ok(files.some((file) => exists(home.at(file))));
    },
  });
});

slowTest("runs that are being summed by the hour are each counted once", async () => {
  await using home = new Home();
  const folder = home.at("DD/history");
  const start = Date.now() - 20 * 86_400_000;
  let count = 0;
  const append = () => {
    const at = start + count * 600_000;
    const ending = { exit_code: 0, timed_out: false, result: "ok", state: "ok" } as const;
    appendRun(folder, { at, duration_ms: 1, values: [], ...ending });
    count++;
  };
  const appendUntil = (total) => {
    while (count < total) append();
  };
  while (!exists(join(folder, "hours"))) append();
  const beforeSumming = count - 1;
  atEachStep(home, {
    prepare() {
      count = 0;
      appendUntil(beforeSumming);
    },
    change: append,
    check() {
      appendUntil(beforeSumming + 2);
      const summed = readHours(folder, 0).reduce((sum, { runs }) => sum + runs, 0);
      assert.equal(summed + readRuns(folder).length, count);
    },
  });
});
