import assert from "node:assert/strict";
import { formatEntry, rotateLog, rotationOf } from "../../../core/collectors/log.ts";
import { exists } from "../../../runtime/files/read.ts";
import { stateFolderPath } from "../../../runtime/state/folders.ts";
import { localTimestamp } from "../../../runtime/time.ts";
import { Home } from "../../support/home.ts";

const HOUR = 3_600_000;
const NOW = Date.UTC(2031, 3, 5, 12);

function entry(hoursAgo, stdout) {
  const time = localTimestamp(new Date(NOW - hoursAgo * HOUR));
  return formatEntry("a", time, { code: 0, stdout, stderr: "", timedOut: false });
}

Deno.test("ages add up, and lines keep whole entries only", () => {
  const entries = [entry(30, "old"), entry(25, "a\n\nb\n"), entry(0, "new")];
  const kept = (rotation) => rotateLog(entries.join(""), rotationOf({ name: "a", rotation }), NOW);
  assert.equal(kept({ day: 1, hours: "2" }), entries[1] + entries[2]);
  assert.equal(kept({ lines: 10 }), entries[1] + entries[2]);
  assert.equal(kept({ lines: 9 }), entries[2]);
  assert.equal(kept({ months: 1, lines: 3 }), "");
  assert.equal(kept({ minutes: 0 }), "");
  assert.throws(() => kept({ years: 1 }), /"years" is no rotation rule/);
});

Deno.test("old temp files and the state of deleted layers go, and nothing else", async () => {
  await using home = new Home();
  const aged = (path) => {
    Deno.utimeSync(path, new Date(Date.now() - 2 * HOUR), new Date(Date.now() - 2 * HOUR));
    return path;
  };
  const temp = (name) => home.write(`${home.env.TMPDIR}/${name}`, "");
  const stateOf = async (cwd, age) => {
    home.write(`${cwd}/.developer-dashboard/config/config.json`, "{}");
    await home.output(["indicator", "set", "a", "A", "A", "ok"], { cwd });
    const folder = stateFolderPath(await home.runtime(cwd));
    await home.exec(["find", folder, "-exec", "touch", "-t", age, "{}", "+"]);
    return folder;
  };
  const stale = [
    await stateOf("gone", "200001010000"),
    aged(temp("dashboard-ajax-1")),
    aged(temp("dashboard-result-1")),
  ];
  const kept = [
    await stateOf("here", "200001010000"),
    await stateOf("away", "203701010000"),
    temp("dashboard-ajax-2"),
    aged(temp("somebody-elses")),
  ];
  for (const name of ["gone", "away"]) Deno.removeSync(home.at(name), { recursive: true });

  const { removed } = await home.json(["housekeeper", "--dry-run"]);
  assert.deepEqual(removed.map(({ path }) => path), stale);
  assert.ok(stale.every(exists));
  await home.output(["collector", "run", "housekeeper"]);
  assert.deepEqual([...stale, ...kept].filter(exists), kept);
});
