import assert from "node:assert/strict";
import { processLogWriter } from "../../../core/logs/places.ts";
import { exists } from "../../../runtime/files/read.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";

Deno.test("processes' logs are merged, filtered and found from anywhere", async () => {
  await using home = new Home();
  const path = await makeProject(home, "src/shop");
  home.write("src/shop/Procfile", "web: true\nworker: true\ncss: true\n");
  const runtime = await home.runtime();
  const trace = "TypeError: no basket\n    at total (cart.js:7:1)\n";
  const steps = [
    ["web", (log) => log.append("\x1b[1mone\x1b[0m\r\n")],
    ["worker", (log) => log.append(trace + trace)],
    ["css", (log) => log.append("built\n")],
    ["worker", (log) => log.mark("exit", 1)],
    ["web", (log) => log.append("no end")],
  ];
  for (const [name, step] of steps) {
    const writer = processLogWriter(runtime, path, name);
    step(writer);
    writer.close();
    await sleep(3);
  }
  const log = (...args) => home.output(["log", "process", ...args, "--project", "shop"]);

  assert.equal(await log("web"), "\x1b[1mone\x1b[0m\r\nno end");
  assert.equal(
    await log("web", "worker", "-n", "3"),
    "worker |     at total (cart.js:7:1)\nworker | ── exited with code 1\nweb    | no end\n",
  );
  assert.match(
    await log("worker", "--errors"),
    /^TypeError.*\n {4}at .*\n\(2 times since .*\)\n\n$/,
  );
  const { at, ...line } = JSON.parse(await log("--grep", "ONE|one", "--since", "1h", "-o", "json"));
  assert.deepEqual([typeof at, line], ["number", { name: "web", text: "one" }]);

  const refusals = [
    [["api", "--project", "shop"], /no process "api"[^]*web, worker and css/],
    [["--project", "shoe"], /no project "shoe"/],
    [["--project", "shop", "--since", "lunch"], /"lunch" is no time/],
  ];
  for (const [args, message] of refusals) {
    const { code, stderr } = await home.run(["log", "process", ...args]);
    assert.notEqual(code, 0);
    assert.match(stderr, message);
  }
  Deno.removeSync(home.at("src/shop/Procfile"));
  assert.equal(await log("css"), "built\n");
});

Deno.test("a collector's traceback is found whole, and named by its last line", async () => {
  await using home = new Home();
  const trace = 'Traceback (most recent call last):\n  File "a.py", line 1\nValueError: 7\n';
  home.write("trace", trace);
  home.writeConfig({ collectors: [{ name: "web", command: "cat ~/trace >&2; exit 1" }] });
  await home.run(["collector", "run", "web"]);
  assert.equal(await home.output(["log", "collector", "web", "--errors"]), `${trace}\n`);
  const why = await home.output(["collector", "why", "web", "-o", "json"]);
  assert.match(why, /"message" ?: "ValueError: 7"/);
});

Deno.test("a project's service log leaves its layer, with what release 5 wrote", async () => {
  await using home = new Home();
  await makeProject(home, "shop");
  const former = home.write("shop/.developer-dashboard/logs/dashboard.log", "from before\n");
  const log = () => home.output(["log", "web"], { cwd: "shop" });
  assert.equal(await log(), "from before\n");
  await home.serve([], { cwd: "shop" });
  assert.match(await log(), /^from before\n.*on 127\.0\.0\.1/s);
  assert.equal(exists(former), false);
});
