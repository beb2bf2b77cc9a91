// Mixed load from clients of which many vanish. It is bounded by count and not by time, so that
// the heap has warmed up by the same wave on a slow machine as on a fast one.
import assert from "node:assert/strict";
import { statOrNull } from "../../runtime/files/read.ts";
import { listVersions, MAX_VERSIONS } from "../../runtime/files/versions.ts";
import { join } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { Home } from "../support/home.ts";
import { testUnlessMissing } from "../support/needs.ts";
import {
  descriptorsOf,
  familyOf,
  MISSING_PROC,
  residentMegabytesOf,
} from "../support/processes.ts";
import { eventually } from "../support/wait.ts";
import { furnish, PROJECT, round } from "./load-rounds.ts";

const CLIENTS = 6;
const WAVES = 6;
const ROUNDS_A_WAVE = 120;

/** The service, a scheduler's run, two warm hosts with their guards, and the dev process. */
const MAX_PROCESSES = 9;
const MAX_NEW_DESCRIPTORS = 16;
const MAX_NEW_MEGABYTES = 40;
/** Two parts, each of which may run over by an entry. */
const MAX_COLLECTOR_LOG = 2 * (256 + 65) << 10;
const MAX_PROCESS_LOG = (20 << 20) + (512 << 10);
const MAX_SERVICE_LOG = 4 << 10;

/** Meanwhile the user edits a collector, which reloads the config, and restarts a dev process. */
async function wave(home, url, number) {
  const user = async () => {
    await home.output(["collector", "set", "noisy", "--timeout", `${60 + number}`]);
    await home.output(["restart", "process", "worker"], { cwd: PROJECT });
  };
  let next = 0;
  const client = async () => {
    while (next < ROUNDS_A_WAVE) await round(url, next++);
  };
  await Promise.all([user(), ...Array.from({ length: CLIENTS }, client)]);
}

function untilAtRest(pid, mostDescriptors) {
  return eventually("the service is at rest", () => {
    const [processes, descriptors] = [familyOf(pid).length, descriptorsOf(pid)];
    assert.ok(processes > 0 && processes <= MAX_PROCESSES, `${processes} processes`);
    assert.ok(descriptors <= mostDescriptors, `${descriptors} descriptors of ${mostDescriptors}`);
    return descriptors;
  });
}

function bytesIn(folder, pattern) {
  const files = filesBelow(folder).filter((file) => pattern.test(file));
  return files.reduce((sum, file) => sum + (statOrNull(join(folder, file))?.size ?? 0), 0);
}

async function assertStaysFlat(home, flags) {
  const url = await home.serve(["--workers", "2", ...flags]);
  await home.output(["up"], { cwd: PROJECT });
  const { pid } = await home.json(["status", "-o", "json"]);
  await round(url, 1);
  const mostDescriptors = await untilAtRest(pid, Infinity) + MAX_NEW_DESCRIPTORS;

  const megabytes = [];
  for (let done = 0; done < WAVES; done++) {
    await wave(home, url, done);
    megabytes.push(residentMegabytesOf(pid));
  }
  await untilAtRest(pid, mostDescriptors);
  // The heap grows to its working size at first, and then rises and falls with each collection.
  const growth = Math.min(...megabytes.slice(-2)) - Math.max(...megabytes.slice(0, 2));
  assert.ok(growth <= MAX_NEW_MEGABYTES, `Megabytes after each wave: ${megabytes}`);
}

async function assertFilesStaySmall(home) {
  const state = home.at(".local/state");
  assert.ok(bytesIn(state, /noisy\/log\.1$/) > 0, "the noisy log has been rotated");
  assert.ok(bytesIn(state, /noisy\/log/) <= MAX_COLLECTOR_LOG);
  const processLog = bytesIn(home.box, /worker\.log/);
  assert.ok(processLog > 0 && processLog <= MAX_PROCESS_LOG, `${processLog} bytes`);
  const lastLines = await home.output(["log", "web", "-n", "10"]);
  assert.ok(bytesIn(home.layer, /^logs\//) <= MAX_SERVICE_LOG, lastLines);
  const kept = await home.json(["versions", "list", "-o", "json"]);
  const runtime = await home.runtime();
  const mostOf = (kind) =>
    Math.max(
      ...kept.map(({ path }) =>
        listVersions(runtime, path).filter((it) => it.kind === kind).length
      ),
    );
  assert.ok(mostOf("saved") <= MAX_VERSIONS);
  // Each wave deletes a page once, over HTTP and over HTTPS, and no deleted text is dropped.
  assert.equal(mostOf("lasting"), 2 * WAVES);
  await eventually("no temp file is left", () => filesBelow(home.env.TMPDIR).length === 0);
}

testUnlessMissing(MISSING_PROC, "the service stays flat under clients that vanish", async (t) => {
  await using home = new Home();
  await furnish(home);
  await t.step("over HTTP", () => assertStaysFlat(home, []));
  await t.step("over HTTPS", () => assertStaysFlat(home, ["--ssl"]));
  await t.step("its files stay small", () => assertFilesStaySmall(home));
});
