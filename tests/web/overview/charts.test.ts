import assert from "node:assert/strict";
import * as fc from "fast-check";
import { CHART_HEIGHT, runBars, valueLine } from "../../../web/overview/charts.ts";

const heightsIn = (path) => [...path.matchAll(/v-(\d+)/g)].map((match) => Number(match[1]));

Deno.test("every slot has a bar, and a failure stands taller than any success", async () => {
  const run = fc.record({ result: fc.constantFrom("ok", "warn", "error"), duration_ms: fc.nat() })
    .map((it) => ({ ...it, ok: it.result !== "error" }));
  const runs = fc.array(run, { maxLength: 50, size: "max" });
  await fc.assert(
    fc.property(runs, (history) => {
      const { empty, ok, warn, error, failures } = runBars(history, 30);
      assert.equal(heightsIn(empty + ok + warn + error).length, 30);
      assert.equal(failures, history.slice(-30).filter((run) => !run.ok).length);
      assert.ok(Math.max(...heightsIn(ok + warn)) < Math.min(...heightsIn(error)));
    }),
    { seed: 1 },
  );
});

Deno.test("a line stays inside its box, whatever the values", async () => {
  const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 });
  await fc.assert(
    fc.property(values, (series) => {
      const { line, width } = valueLine(series);
      for (const point of line.slice(1).split("L")) {
        const [x, y] = point.split(" ").map(Number);
        assert.ok(x >= 0 && x <= width && y >= 0 && y <= CHART_HEIGHT, point);
      }
    }),
    { seed: 1 },
  );
});

Deno.test("higher values are drawn higher, and a lone one in the middle", () => {
  assert.equal(valueLine([-5, 5, 0]).line, "M0 22L50 2L100 12");
  assert.equal(valueLine([7]).line, "M0 12L100 12");
});
