import assert from "node:assert/strict";
import { listIndicators } from "../../../core/collectors/indicators.ts";
import { storedIndicator } from "../../../core/indicators/store.ts";
import { listFolder } from "../../../runtime/files/read.ts";
import { stateStamp } from "../../../runtime/state/changes.ts";
import { stateFolderPath } from "../../../runtime/state/folders.ts";
import { Home } from "../../support/home.ts";

const shown = (name, indicator = {}, keys = {}) => ({ name, command: "true", indicator, ...keys });
const states = (runtime) => listIndicators(runtime).map(({ name, status }) => `${name}:${status}`);

Deno.test("indicators come by priority, then config order, then name", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [shown("z"), shown("a"), shown("first", { priority: "0" })] });
  for (const name of ["y", "b"]) await home.output(["indicator", "set", name, "", "", "ok"]);
  const names = listIndicators(await home.runtime()).map(({ name }) => name);
  assert.deepEqual(names, ["first", "b", "y", "z", "a"]);
});

Deno.test("reading seeds once, and removes what the config no longer has", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [shown("gone"), shown("off"), shown("kept")] });
  const runtime = await home.runtime();
  listIndicators(runtime);
  const seeded = stateStamp(runtime);
  listIndicators(runtime);
  assert.equal(stateStamp(runtime), seeded);

  const collectors = [shown("off", {}, { disable: "yes" }), shown("kept", {}, { disable: false })];
  home.writeConfig({ collectors });
  assert.deepEqual(states(runtime), ["kept:missing"]);
  assert.deepEqual(listFolder(`${stateFolderPath(runtime)}/indicators`), ["kept"]);
});

Deno.test("a project keeps seeing home's results, and cannot remove them", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [shown("lamp"), shown("bell")] });
  const override = { collectors: [{ name: "bell", disable: 1 }] };
  home.write("shop/.developer-dashboard/config/config.json", JSON.stringify(override));
  const [outer, inner] = [await home.runtime(), await home.runtime("shop")];
  await home.output(["collector", "run", "bell"]);
  listIndicators(outer);
  assert.deepEqual(states(inner), ["lamp:missing"]);
  await home.output(["collector", "run", "lamp"]);
  assert.deepEqual(states(inner), ["lamp:ok"]);
  assert.deepEqual(states(outer), ["lamp:ok", "bell:ok"]);
});

Deno.test("a project that looked first still sees home's later results", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [shown("lamp")] });
  home.write("shop/.developer-dashboard/config/config.json", "{}");
  const inner = await home.runtime("shop");
  assert.deepEqual(states(inner), ["lamp:missing"]);
  await home.output(["collector", "run", "lamp"]);
  assert.deepEqual(states(inner), ["lamp:ok"]);
});

Deno.test("a filter hides indicators without losing their state", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [shown("a"), shown("b")] });
  await home.output(["collector", "run", "b"]);
  const env = { DEVELOPER_DASHBOARD_CHECKERS: "a" };
  assert.deepEqual((await home.json(["indicator", "list"], { env })).map((it) => it.name), ["a"]);
  assert.deepEqual(states(await home.runtime()), ["a:missing", "b:ok"]);
});

Deno.test("any name is stored inside the state folder, and a corrupt record heals", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [shown("lamp")] });
  const runtime = await home.runtime();
  await home.output(["indicator", "set", "../../é/..", "Grüße", "💾", "ok"]);
  assert.equal(storedIndicator(runtime, "../../é/..").label, "Grüße");
  assert.equal(listFolder(`${stateFolderPath(runtime)}/indicators`).length, 1);
  home.write(`${stateFolderPath(runtime)}/indicators/lamp/status.json`, '{"name": "la');
  assert.deepEqual(states(runtime), ["../../é/..:ok", "lamp:missing"]);
  assert.equal(storedIndicator(runtime, "lamp").status, "missing");
});
