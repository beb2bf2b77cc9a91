import assert from "node:assert/strict";
import { openApp } from "../support/app.ts";
import { Home } from "../support/home.ts";

Deno.test("/system/status shows another process's write at once", async () => {
  await using home = new Home();
  await using app = await openApp(home);
  const rows = async () => (await (await app.request("/system/status")).json()).array;
  assert.deepEqual(await rows(), []);
  await home.output(["indicator", "set", "link", "Link", "", "down"]);
  assert.deepEqual(await rows(), [{ prog: "link", alias: "Link", status: "&#x1F6A8;" }]);
});

Deno.test("a 500 is logged with its stack, and tells the visitor nothing of it", async () => {
  await using home = new Home();
  const call = () => Promise.reject(new TypeError("a bug"));
  await using app = await openApp(home, { link: { call } });
  const response = await app.request("/system/overview");
  assert.equal(response.status, 500);
  assert.equal(response.headers.get("X-Frame-Options"), "DENY");
  assert.doesNotMatch(await response.text(), /a bug/);
  assert.match(app.log[0], /^GET \/system\/overview: TypeError: a bug\n +at /);
});

Deno.test("one client's scan does not change the tier that another gets", async () => {
  await using home = new Home();
  await using app = await openApp(home);
  const as = (name, method = "GET") => ({ method, headers: { "User-Agent": name } });
  const tierFor = async (name) =>
    (await (await app.request("/api/sections/path", as(name))).json()).tier;
  await app.request("/api/scan?tier=minimal", as("first", "POST"));
  assert.deepEqual([await tierFor("first"), await tierFor("second")], ["minimal", "standard"]);
});
