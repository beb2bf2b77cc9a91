import assert from "node:assert/strict";
import { DEFAULT_SETTINGS } from "../../../cli/daemon/web-settings.ts";
import { listCollectors } from "../../../core/collectors/definitions.ts";
import { findFolder } from "../../../core/collectors/store.ts";
import { exists } from "../../../runtime/files/read.ts";
import { timeAxis, valueAxis } from "../../../web/collectors/axes.ts";
import { parametersFor } from "../../../web/collectors/form.ts";
import { configure } from "../../core/collectors/support.ts";
import { openApp } from "../../support/app.ts";
import { Home } from "../../support/home.ts";

const FORM = "/system/collector/edit";

const post = (app, path, form) =>
  app.request(path, { method: "POST", body: new URLSearchParams(form) });

Deno.test("the form tries without saving, and keeps what was typed after a mistake", async () => {
  await using home = new Home();
  await using app = await openApp(home);
  const form = { name: "it", source: "command", "command.command": "echo 7", "warn-above": "5" };
  const trial = await (await post(app, "/system/collector/try", form)).text();
  assert.match(trial, /Warn<\/strong>: 7 is above 5/);
  assert.equal(findFolder(await home.runtime(), "it"), undefined);
  const refused = await post(app, FORM, { ...form, interval: "<soon>" });
  assert.equal(refused.status, 400);
  assert.match(
    await refused.text(),
    /echo 7<\/textarea>[^]*value="&lt;soon&gt;"[^]*Interval.* must be/,
  );
  assert.equal(exists(home.at("DD/config/config.json")), false);
});

Deno.test("saving changes only what was changed in the form", async () => {
  await using home = new Home();
  await using app = await openApp(home);
  const keys = { command: "echo a\necho b", interval: 60, env: { A: "1" }, notify: true };
  const { runtime, collector } = await configure(home, keys);
  const form = { ...parametersFor(collector), "command.command": "echo a\r\necho b" };
  await configure(home, { ...keys, interval: 90 });
  assert.equal((await post(app, FORM, { ...form, "fail-after": "3" })).status, 303);
  const expected = { name: "it", ...keys, interval: 90, fail_after: 3 };
  assert.deepEqual(listCollectors(runtime).at(-1), expected);
  await post(app, FORM, { ...form, source: "tcp", "tcp.tcp": "localhost:1", notify: "" });
  const { command: _command, notify: _notify, ...kept } = expected;
  assert.deepEqual(listCollectors(runtime).at(-1), { ...kept, check: { tcp: "localhost:1" } });
});

Deno.test("with --no-editor, collectors cannot be edited or tried", async () => {
  await using home = new Home();
  await configure(home, { command: "true" });
  await using app = await openApp(home, {}, { settings: { ...DEFAULT_SETTINGS, noEditor: true } });
  for (const path of [FORM, "/system/collector/try", "/system/collectors/remove"]) {
    assert.equal((await post(app, path, { name: "it" })).status, 403, path);
  }
  assert.doesNotMatch(await (await app.request("/system/collector?name=it")).text(), /Remove/);
});

Deno.test("a collector's page charts each value, and shows its output as text", async () => {
  await using home = new Home();
  const { feed } = await configure(home, { format: "nagios", expect_every: 60 });
  for (const code of [0, 0, 2, 1]) await feed(code, `<i>hot</i> | '<u>'=${code}s other=5`);
  await using app = await openApp(home);
  for (const span of ["day", "week", "month"]) {
    const page = await (await app.request(`/system/collector?name=it&span=${span}`)).text();
    assert.match(page, /75% passed[^]*&lt;u&gt; \(s\)[^]*0 s to 2 s, mean 0\.75 s[^]*other/);
    assert.doesNotMatch(page, /<i>hot|<u>|NaN/);
  }
  assert.equal((await app.request("/system/collector?name=nothing")).status, 404);
});

Deno.test("axes have round labels that cover the values", () => {
  const labels = ({ ticks }) => ticks.map(({ label }) => label).join(" ");
  assert.equal(labels(valueAxis(0.12, 0.38)), "0.1 0.2 0.3 0.4");
  assert.equal(labels(valueAxis(-30, 45)), "-40 -20 0 20 40 60");
  assert.equal(labels(valueAxis(5e9, 7.2e9)), "5G 6G 7G 8G");
  assert.equal(labels(valueAxis(0, 0)), "0 1");
  assert.equal(valueAxis(7, 7).positionOf(8), 0);
  const noon = new Date(2026, 5, 10, 12, 30).getTime();
  assert.equal(labels(timeAxis(noon - 864e5, noon)), "16:00 20:00 00:00 04:00 08:00 12:00");
  assert.equal(labels(timeAxis(noon - 30 * 864e5, noon)), "May 18 May 25 Jun 1 Jun 8");
});
