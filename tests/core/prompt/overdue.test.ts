import assert from "node:assert/strict";
import { indicatorSources, listIndicators } from "../../../core/collectors/indicators.ts";
import { cronRunAfter } from "../../../core/indicators/cron.ts";
import { overdueAfter } from "../../../core/indicators/overdue.ts";
import { pageStatus } from "../../../core/indicators/page-status.ts";
import { paintSegments } from "../../../core/indicators/prepared/segments.ts";
import { storedIndicator } from "../../../core/indicators/store.ts";
import { promptIndicators } from "../../../core/prompt/indicators.ts";
import { preparePrompt } from "../../../core/indicators/prepared/files.ts";
import { putIndicators } from "../../../core/indicators/write.ts";
import { exists } from "../../../runtime/files/read.ts";
import { epochSeconds } from "../../../runtime/time.ts";
import { indicatorChip } from "../../../web/layout/indicators.ts";
import { Home } from "../../support/home.ts";

const WEEK = 7 * 86_400;
const collector = (name, more) => ({ name, command: "true", indicator: { icon: name }, ...more });

async function homeWith(collectors) {
  const home = new Home();
  home.writeExecutable("../bin/docker", "#!/bin/sh\n");
  home.writeConfig({ collectors });
  const runtime = await home.runtime();
  listIndicators(runtime);
  const result = (name, age, status = "ok") => {
    const record = { ...storedIndicator(runtime, name), status, updated_at: epochSeconds() - age };
    putIndicators(runtime, [record]);
  };
  const style = { extended: false, maxAge: null };
  const prompt = () => promptIndicators(runtime, style, () => Promise.resolve(indicatorSources));
  return Object.assign(home, { state: runtime, result, prompt });
}

Deno.test("a result is overdue after three missed runs, and no sooner than 30 s", () => {
  assert.equal(overdueAfter(60, 1000), 1180);
  assert.equal(overdueAfter(0.5, 1000), 1030);
  const friday = epochSeconds(new Date(2031, 3, 4, 9, 0, 2));
  assert.equal(
    overdueAfter("0 9 * * 1-5", friday, cronRunAfter),
    epochSeconds(new Date(2031, 3, 9, 9)),
  );
  for (const never of [undefined, "no pattern", "0 0 31 2 *"]) {
    assert.equal(overdueAfter(never, 1000, cronRunAfter), Infinity);
  }
});

Deno.test("only scheduled collectors go overdue, on every surface, and keep their status", async () => {
  await using home = await homeWith([
    collector("a", { interval: 60 }),
    collector("b", { cron: "0 * * * *" }),
    collector("c", { interval: WEEK }),
    collector("d", {}),
    collector("e", { interval: 60, schedule: "manual" }),
  ]);
  for (const name of "acde") home.result(name, WEEK);
  home.result("b", WEEK, "error");
  const byHand = { name: "h", label: "h", icon: "h", priority: 1000, prompt_visible: 1 };
  putIndicators(home.state, [{ ...byHand, status: "ok", updated_at: 1 }]);
  const { segments } = await home.prompt();
  assert.equal(paintSegments(segments, epochSeconds(), "tmux"), "✅🐳 💤a 💤b ✅c ✅d ✅e ✅h");
  const listed = listIndicators(home.state);
  assert.deepEqual(listed.filter((it) => it.overdue).map((it) => it.status), ["ok", "error"]);
  assert.equal(pageStatus(listed).hash.a.status, "&#x1F4A4;");
  const { glyph, status } = indicatorChip(listed.find(({ name }) => name === "a"));
  assert.deepEqual([glyph, status], ["💤", "not running, last ok"]);
  assert.ok(!("overdue" in storedIndicator(home.state, "a")));
});

Deno.test("a prepared file says in advance when an indicator goes overdue", async () => {
  await using home = await homeWith([collector("a", { interval: 600 })]);
  const file = preparePrompt(home.state, (await home.prompt()).spec);
  home.result("a", 0);
  const limit = storedIndicator(home.state, "a").updated_at + 1800;
  assert.ok(home.read(file).startsWith(`${limit} ✅🐳 ✅a\n99999999999 ✅🐳 💤a\n\n`));
});

Deno.test("with many indicators, only a result that looks different costs a write", async () => {
  const names = Array.from({ length: 101 }, (_, index) => `c${index}`);
  await using home = await homeWith(names.map((name) => collector(name, { interval: 600 })));
  home.result("c0", 100);
  const file = preparePrompt(home.state, (await home.prompt()).spec);
  const before = home.read(file);
  assert.equal(before.split("\n")[1], "");
  home.result("c0", 0);
  assert.equal(home.read(file), before);
  home.result("c0", 0, "error");
  assert.ok(!exists(file));
});

Deno.test("a prepared file is written again only when it no longer says the same", async () => {
  await using home = await homeWith([collector("a", { interval: 600 })]);
  const prepare = async () => {
    const { spec, segments } = await home.prompt();
    return preparePrompt(home.state, spec, segments);
  };
  const file = await prepare();
  const [text, { ino }] = [home.read(file), Deno.statSync(file)];
  assert.equal(Deno.statSync(await prepare()).ino, ino);
  home.write(file, text.replaceAll("🚨", "✅"));
  assert.equal(home.read(await prepare()), text);
});
