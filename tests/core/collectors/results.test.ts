import assert from "node:assert/strict";
import { listIndicators } from "../../../core/collectors/indicators.ts";
import { formatMetrics } from "../../../core/collectors/metrics.ts";
import { judge } from "../../../core/collectors/results/judge.ts";
import { runCollector } from "../../../core/collectors/run.ts";
import { summarize } from "../../../core/collectors/summary.ts";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { testUnlessMissing } from "../../support/needs.ts";
import { configure, printed } from "./support.ts";

const PLUGINS = "/usr/lib/nagios/plugins";

const judged = (keys, stdout, code) => judge({ name: "it", ...keys }, printed(stdout, code));

Deno.test("a collector that has not opted in never warns", () => {
  assert.equal(judged({}, "WARNING | a=1", 1).state, "error");
  assert.deepEqual(judged({}, '{"state": "warn"}'), { state: "ok", message: "", values: [] });
  assert.deepEqual(judged({}, "85%\n").values, []);
});

Deno.test("thresholds judge the printed number, and only make a result worse", () => {
  const limits = { warn_above: 80, fail_above: "90", warn_below: 0, fail_below: -5 };
  const states = ["80", "80.5%", "91\r\n", "0", "-1", "-6e0"].map((it) => judged(limits, it).state);
  assert.deepEqual(states, ["ok", "warn", "error", "ok", "warn", "error"]);
  assert.equal(judged(limits, "85%").message, "85% is above 80 (warn_above)");
  assert.equal(judged(limits, "85", 1).state, "error");
  assert.partialDeepStrictEqual(judged(limits, "full"), { state: "error" });
  assert.match(judged(limits, "full").message, /no number/);
});

Deno.test("Nagios output gives a state, a message and values, from later lines too", () => {
  const output = "DISK WARNING - low | '/my ''disk'=26MB;5;6;0;9 u=U\nlong text | t=0,5s\nx=-3%\n";
  assert.deepEqual(judged({ format: "nagios" }, output, 1), {
    state: "warn",
    message: "DISK WARNING - low",
    values: [
      { name: "/my 'disk", value: 26, unit: "MB" },
      { name: "t", value: 0.5, unit: "s" },
      { name: "x", value: -3, unit: "%" },
    ],
  });
  const states = [0, 2, 3, 127].map((code) => judged({ format: "nagios" }, "", code).state);
  assert.deepEqual(states, ["ok", "error", "error", "error"]);
});

Deno.test("JSON output gives the same, and says what is wrong with it", () => {
  const read = (report, code) => judged({ format: "json" }, JSON.stringify(report), code);
  const values = [{ name: "jobs", value: 3, unit: "" }, { name: "lag", value: 1.5, unit: "s" }];
  const expected = { state: "warn", message: "slow", values };
  assert.deepEqual(read(expected), expected);
  assert.deepEqual(
    read({ ...expected, values: { jobs: 3, lag: values[1], none: null } }),
    expected,
  );
  assert.deepEqual(read({ state: " Warning", message: "\x1b[33mslow\x1b[0m", values }), expected);
  assert.equal(read({ state: "ok" }, 1).state, "error");
  assert.match(read({ state: "fine" }).message, /"state" must be ok, warn or error/);
  assert.match(read({ values: { a: "many" } }).message, /"a" must be a number/);
  assert.match(judged({ format: "json" }, "words").message, /needs a JSON object/);
});

Deno.test("a warning and its values reach the indicator, on_change, status and metrics", async () => {
  await using home = new Home();
  const on_change = "echo $DEVELOPER_DASHBOARD_COLLECTOR_STATE >>flips";
  const keys = { format: "nagios", expect_every: "1d", indicator: { icon: "I" }, on_change };
  const { runtime, collector, feed } = await configure(home, keys);
  await feed(0);
  await feed(1, 'SLOW | a"b=2ms n=7');
  assert.equal(listIndicators(runtime)[0].status, "warn");
  assert.equal(home.read("flips"), "warn\n");
  const metrics = formatMetrics([summarize(runtime, collector)]).split("\n");
  for (
    const line of [
      'up{collector="it"} 1',
      'state{collector="it",state="warn"} 1',
      'named_value{collector="it",name="a\\"b",unit="ms"} 2',
      'named_value{collector="it",name="n",unit=""} 7',
    ]
  ) assert.ok(metrics.includes(`dashboard_collector_${line}`), line);
  assert.partialDeepStrictEqual((await home.json(["status", "-o", "json"])).collectors[1], {
    state: "warn",
    value: 2,
    values: [{ name: 'a"b', value: 2, unit: "ms" }, { name: "n", value: 7, unit: "" }],
  });
  assert.match(await home.output(["status"]), /it +! warn[^]*! it: SLOW/);
});

const missing = exists(PLUGINS) ? [] : ["monitoring-plugins-basic"];

testUnlessMissing(missing, "real Nagios plugins are read", async () => {
  await using home = new Home();
  const resultOf = async (plugin) => {
    const { run } = await configure(home, { command: `${PLUGINS}/${plugin}`, format: "nagios" });
    return (await runCollector(run)).result;
  };
  assert.deepEqual(await resultOf("check_dummy 1 careful"), {
    state: "warn",
    message: "WARNING: careful",
    values: [],
  });
  assert.equal((await resultOf("check_dummy 2")).state, "error");
  const load = await resultOf("check_load -w 9999 -c 9999");
  assert.equal(load.state, "ok");
  assert.deepEqual(load.values.map(({ name }) => name), ["load1", "load5", "load15"]);
  const disk = await resultOf("check_disk -w 100% -c 0% -p /");
  assert.partialDeepStrictEqual(disk, { state: "warn", values: [{ name: "/" }] });
  assert.match(disk.values[0].unit, /B$/);
});

Deno.test("a comma between Nagios values is no unit, and one inside a number is decimal", () => {
  const { values } = judged({ format: "nagios" }, "OK | a=4, b=1,5ms,c=2;3;4,5xx=0,", 0);
  assert.deepEqual(values.map(({ name, value, unit }) => `${name} ${value}${unit}`), [
    "a 4",
    "b 1.5ms",
    "c 2",
    "5xx 0",
  ]);
});
