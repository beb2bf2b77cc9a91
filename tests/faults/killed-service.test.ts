import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { linesOf } from "../../runtime/files/streams.ts";
import { listVersions } from "../../runtime/files/versions.ts";
import { serviceFiles, stateFolderPath } from "../../runtime/state/folders.ts";
import { sleep } from "../../runtime/time.ts";
import { Home } from "../support/home.ts";
import { ask } from "../support/http.ts";
import { testUnlessMissing } from "../support/needs.ts";
import { familyOf, MISSING_PROC, processesIn } from "../support/processes.ts";
import { eventually, isAlive } from "../support/wait.ts";
import { assertNothingRuns, assertNoTornJson, KILLS, seeded, startStranger } from "./killing.ts";

const HANDLERS = {
  "stay.sh": "echo $$; sleep 300 & wait",
  "busy.ts": `new Deno.Command("sleep", { args: ["300"] }).spawn();
    console.log(Deno.pid);
    setInterval(() => console.log("more"), 5);`,
};

function furnish(home, collectors = []) {
  home.writeConfig({ collectors });
  for (const [name, code] of Object.entries(HANDLERS)) {
    home.write(`DD/dashboards/ajax/${name}`, code);
  }
  home.write("DD/dashboards/sum", "TITLE: Sum\n---\nLANG: ts\n---\nCODE1: print(`=${40 + 2}=`);");
}

/**
 * Saves, renames and deletes pages, and opens streams, until the service has gone. Notes each save
 * that it confirmed.
 */
async function keepBusy(url, saved) {
  try {
    for (let turn = 0; turn < 500; turn++) {
      const n = saved.tried++;
      const form = { instruction: `TITLE: ${n}\n---\nHTML: ${"x".repeat(50_000)}.` };
      assert.equal((await ask(`${url}/app/p${n}/edit`, { form })).status, 200);
      saved.confirmed.push(n);
      const [action, extra] = n % 2 ? ["rename", { to: `q${n}` }] : ["delete", {}];
      const change = { form: { id: `p${n}`, ...extra } };
      if (n % 4 < 2) assert.equal((await ask(`${url}/system/pages/${action}`, change)).status, 303);
      if (turn < 8) ask(`${url}/ajax/${turn === 0 ? "busy.ts" : "stay.sh"}`).catch(() => {});
    }
  } catch (error) {
    if (error instanceof assert.AssertionError) throw error;
  }
}

/** As if the system had given the dead service's number to somebody else. */
async function passNumberOn(home, pid) {
  const folder = stateFolderPath(await home.runtime());
  const { contact } = serviceFiles(folder);
  home.write(contact, JSON.stringify({ ...JSON.parse(home.read(contact)), pid }));
}

testUnlessMissing(MISSING_PROC, "a killed service loses no save and leaves no orphan", async () => {
  await using home = new Home();
  await using stranger = await startStranger(home);
  const often = { interval: 0.03, cwd: "home", timeout: 300 };
  furnish(home, [
    { ...often, name: "tick", command: "echo 1", indicator: {} },
    { ...often, name: "many", command: "sleep 300 & wait", mode: "multiple", multiple: 10 },
  ]);
  const project = { collectors: [{ name: "slow", command: "sleep 300 & wait", timeout: 300 }] };
  home.write("src/app/.developer-dashboard/config/config.json", JSON.stringify(project));
  home.write("src/app/Procfile", "worker: sleep 300 & wait");
  await home.output(["projects", "watch", "src/app"]);
  const runtime = await home.runtime();
  const saved = { tried: 0, confirmed: [] };
  for (const [round, pause] of (await seeded(KILLS.service, 400)).entries()) {
    const orphans = processesIn(home);
    const url = await home.serve();
    await eventually("the orphans have ended", () => !orphans.some(({ pid }) => isAlive(pid)));
    // One of these rounds is followed by a stop, and the next by another serve.
    if (round % 5 === 0) await home.output(["up"], { cwd: "src/app" });
    const { pid } = JSON.parse(home.read(serviceFiles(stateFolderPath(runtime)).contact));
    const before = saved.confirmed.length;
    const busy = keepBusy(url, saved);
    // A slow machine would otherwise be killed before its first save in every round.
    if (round % 3 === 0) await eventually("a page is saved", () => saved.confirmed.length > before);
    await sleep(pause);
    Deno.kill(pid, "SIGKILL");
    await busy;
    await eventually("the service has gone", () => !isAlive(pid));
    assertNoTornJson(home);
    await passNumberOn(home, stranger.pid);
    if (round % 2 === 0) continue;
    await home.output(["stop"]);
    await assertNothingRuns(home);
  }
  assert.ok(saved.confirmed.length > 0);
  for (let n = 0; n < saved.tried; n++) {
    const [page, renamed] = [`p${n}`, `q${n}`].map((id) => home.at(`DD/dashboards/${id}`));
    const deleted = n % 4 === 0 ? listVersions(runtime, page).map(({ path }) => path) : [];
    const copies = [page, renamed, ...deleted].filter(exists);
    assert.ok(copies.length > 0 || !saved.confirmed.includes(n), `${page} is lost`);
    for (const copy of copies) assert.ok(home.read(copy).trimEnd().endsWith("x."), copy);
  }
});

testUnlessMissing(MISSING_PROC, "a killed script host takes its programs along", async () => {
  await using home = new Home();
  await using _stranger = await startStranger(home);
  furnish(home);
  const url = await home.serve(["--workers", "1"]);
  for (const pause of await seeded(KILLS.host, 40)) {
    const lines = linesOf((await fetch(`${url}/ajax/busy.ts`)).body);
    const host = Number((await lines.next()).value);
    const family = familyOf(host);
    assert.equal(family.length, 2);
    const bystander = ask(`${url}/app/sum`);
    await sleep(pause);
    Deno.kill(host, "SIGKILL");
    await Array.fromAsync(lines);
    assert.match((await bystander).text, /=42=/);
    await eventually("the host's program has ended", () => !family.some(isAlive));
  }
  await home.output(["stop"]);
  await assertNothingRuns(home);
});
