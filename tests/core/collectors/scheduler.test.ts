import assert from "node:assert/strict";
import { Lanes } from "../../../core/collectors/lanes.ts";
import { Scheduler } from "../../../core/collectors/scheduler.ts";
import { intervalMsOf } from "../../../core/collectors/settings.ts";
import { loopProblem } from "../../../core/collectors/timetable.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home, ROOT } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";

const HOUR = 3_600_000;
const NOON = Date.UTC(2031, 3, 5, 12);

/** A scheduler on a clock of its own. Runs of a collector whose command is `hang` never end. */
function scene({ lastStart = null, lanes = undefined } = {}) {
  const deps = {
    time: NOON,
    starts: [],
    now: () => deps.time,
    lastStart: () => lastStart,
    run({ collector }, signal) {
      deps.starts.push(collector.name);
      if (collector.command !== "hang") return Promise.resolve();
      return new Promise((resolve) => signal.addEventListener("abort", resolve));
    },
  };
  const scheduler = new Scheduler(deps, lanes);
  return {
    deps,
    scheduler,
    assign: (...all) =>
      scheduler.assign(all.map((collector) => ({ collector, runtime: { env: {} } }))),
    /** Moves the clock, and gives how many runs have started so far. */
    async after(milliseconds) {
      deps.time += milliseconds;
      scheduler.tick();
      // Runs start one a turn.
      for (let turn = 0; turn < 5; turn++) await sleep(1);
      return deps.starts.length;
    },
    [Symbol.asyncDispose]: () => scheduler.close(),
  };
}

Deno.test("an interval runs at once, does not drift, and catches up once after sleep", async () => {
  await using it = scene();
  await it.assign({ name: "a", interval: 10 });
  assert.equal(await it.after(0), 1);
  assert.equal(await it.after(9999), 1);
  assert.equal(await it.after(501), 2);
  assert.equal(await it.after(9500), 3);
  assert.equal(await it.after(8 * HOUR), 4);
  assert.equal(await it.after(9000), 4);
});

Deno.test("a clock that is set back neither stalls an interval nor doubles a cron run", async () => {
  await using it = scene();
  await it.assign({ name: "often", interval: 10 }, { name: "cron", cron: "* * * * *" });
  await it.after(0);
  await it.after(-HOUR);
  await it.after(10_000);
  await it.after(HOUR);
  assert.deepEqual(it.deps.starts, ["often", "cron", "often", "often"]);
});

Deno.test("cron takes the current minute, unless it has run in it, and catches up once", async () => {
  await using fresh = scene();
  fresh.deps.time += 30_000;
  await fresh.assign({ name: "a", cron: "* * * * *" });
  assert.equal(await fresh.after(0), 1);
  assert.equal(await fresh.after(29_000), 1);
  assert.equal(await fresh.after(5 * HOUR), 2);

  await using restarted = scene({ lastStart: NOON });
  await restarted.assign({ name: "a", cron: "* * * * *" });
  assert.equal(await restarted.after(30_000), 0);
  assert.equal(await restarted.after(30_000), 1);
});

Deno.test("a change of daylight saving neither skips nor doubles a daily run", async () => {
  await using home = new Home();
  const script = `
    import { timetableOf } from "${ROOT}core/collectors/timetable.ts";
    for (const [cron, from] of [["30 2 * * *", "2031-03-08"], ["30 1 * * *", "2031-11-01"]]) {
      const timetable = timetableOf({ name: "daily", cron }, {});
      let due = timetable.first(Date.parse(from), () => null);
      for (let day = 0; day < 3; day++, due = timetable.next(due, due + 5)) {
        console.log(new Date(due).toDateString());
      }
    }`;
  const argv = [Deno.execPath(), "eval", "--config", `${ROOT}deno.json`, script];
  const env = { ...Deno.env.toObject(), TZ: "America/New_York" };
  const { stdout, stderr } = await home.exec(argv, { env });
  const days = ["Mar 08", "Mar 09", "Mar 10", "Nov 01", "Nov 02", "Nov 03"];
  assert.deepEqual(stdout.match(/\w{3} \d\d(?= 2031)/g), days, stderr);
});

Deno.test("only an edited collector starts afresh when the loops are assigned again", async () => {
  await using it = scene();
  await it.assign({ name: "same", interval: 60 }, { name: "edited", interval: 60 });
  await it.after(0);
  await it.assign({ name: "same", interval: 60 }, { name: "edited", interval: 60, command: "new" });
  await it.after(1);
  assert.deepEqual(it.deps.starts, ["same", "edited", "edited"]);
});

Deno.test("runs overlap only as far as the mode allows, also those by hand", async () => {
  await using it = scene();
  const solo = { name: "solo", interval: 1, command: "hang" };
  await it.assign(solo, { ...solo, name: "pair", mode: "multiple" });
  for (let tick = 0; tick < 5; tick++) await it.after(1000);
  it.scheduler.runNow({ collector: solo, runtime: { env: {} } });
  await it.after(0);
  assert.deepEqual(it.deps.starts, ["solo", "pair", "pair"]);
});

Deno.test("hung collectors do not starve a quick one, and all together stay bounded", async () => {
  const hung = (count) =>
    Array.from({ length: count }, (_, n) => ({ name: `hung${n}`, interval: 1, command: "hang" }));
  await using roomy = scene({ lanes: new Lanes({ quick: 2, slow: 2, total: 20, quickMs: 1 }) });
  await roomy.assign(...hung(10), { name: "quick", interval: 1 });
  await roomy.after(0);
  await eventually("the quick one has run", () => roomy.deps.starts.includes("quick"));

  await using tight = scene({ lanes: new Lanes({ quick: 2, slow: 2, total: 5, quickMs: 1 }) });
  await tight.assign(...hung(10));
  await eventually("the lanes are full", async () => await tight.after(1000) >= 5);
  for (let tick = 0; tick < 20; tick++) assert.equal(await tight.after(1000), 5);
});

Deno.test("a command that calls dashboard is slowed to its floor", () => {
  const seconds = (keys, env = {}) => intervalMsOf({ name: "a", interval: 2, ...keys }, env) / 1000;
  const floor = { DEVELOPER_DASHBOARD_MIN_DASHBOARD_COMMAND_INTERVAL_SECONDS: "5" };
  assert.equal(seconds({ command: "dashboard pond.level" }), 30);
  assert.equal(seconds({ command: " d2 x" }, floor), 5);
  assert.equal(seconds({ command: "d2 x", allow_fast_poll: 1 }), 2);
  assert.equal(seconds({ command: "dashboards" }), 2);
});

Deno.test("what keeps a collector from looping is named", () => {
  const problem = (keys) => loopProblem({ name: "a", command: "true", ...keys });
  assert.equal(problem({ cron: "0-30/5 9,17 1 * 7" }), null);
  assert.match(problem({ cron: "61 * * * *" }), /"cron" is "61 \* \* \* \*"/);
  assert.match(problem({ cron: "2031-04-05T12:00:00" }), /five fields/);
  assert.match(problem({ mode: "many" }), /"mode" is "many"/);
  assert.match(problem({ mode: "multiple", multiple: 0 }), /"multiple" is 0/);
  assert.match(problem({ schedule: "daily" }), /"schedule" is "daily"/);
  assert.match(problem({ command: null }), /nothing to run/);
});
