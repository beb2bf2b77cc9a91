// What a service that runs for months has to live through.
import assert from "node:assert/strict";
import { exists, listFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { copyExecutable, EXECUTABLE, freePort, Home } from "../../support/home.ts";
import { ask } from "../../support/http.ts";
import { slowTest, testWith } from "../../support/needs.ts";
import { eventually, isAlive } from "../../support/wait.ts";

const isPacked = Deno.readFileSync(EXECUTABLE)[0] === "#".charCodeAt(0);
const packedTest = isPacked ? slowTest : Deno.test.ignore;
const status = (home: Home) => home.json(["status", "-o", "json"]);

function withOwnCache(home: Home): string {
  home.env.XDG_CACHE_HOME = home.at("cache");
  home.write("DD/dashboards/sum", "LANG: ts\n---\nHTML: is [% n %]\n---\nCODE1: return { n: 42 };");
  return home.at("cache/developer-dashboard");
}

const appIn = (cache: string) =>
  join(cache, listFolder(cache).find((name) => /^app-\w+$/.test(name)));

slowTest("a page that restarts the service leaves it running, with the new settings", async () => {
  await using home = new Home();
  const port = freePort();
  home.write("DD/dashboards/ajax/restart.sh", `dashboard restart --port ${port}`);
  const url = await home.serve();
  const { pid } = await status(home);
  await ask(`${url}/ajax/restart.sh`).catch(() => {});
  await eventually("the new one answers", () => ask(`http://127.0.0.1:${port}/system/status`));
  assert.notEqual((await status(home)).pid, pid);
  await eventually(
    "the port is saved",
    () => home.read("DD/config/config.json").includes(`${port}`),
  );
});

packedTest("the service unpacks its files again, and serve recovers after an upgrade", async () => {
  await using home = new Home();
  const cache = withOwnCache(home);
  const url = await home.serve();
  const app = appIn(cache);
  Deno.renameSync(cache, home.at("cleaned"));
  await eventually("the files are back", () => exists(join(app, "build-id")));
  assert.match((await ask(`${url}/app/sum`)).text, /is 42/);

  // The same bytes at another path stand in for a new build, which cannot unpack the old one.
  const { pid } = await status(home);
  copyExecutable(home.at("upgrade"));
  Deno.renameSync(home.at("upgrade"), join(home.bin, "dashboard"));
  Deno.renameSync(cache, home.at("cleaned again"));
  await eventually(
    "it says so",
    () => /cannot be unpacked/.test(home.read("DD/logs/dashboard.log")),
  );
  assert.notEqual((await home.json(["serve"])).pid, pid);
  assert.match((await ask(`${url}/app/sum`)).text, /is 42/);
});

packedTest("status names an older service, whose build stays until it has ended", async () => {
  await using home = new Home();
  const cache = withOwnCache(home);
  await home.serve();
  assert.deepEqual((await status(home)).problems, []);
  const app = appIn(cache);
  const unused = ["app-0123456789abcdef", "deno-1.0.0-x"].map((name) => join(cache, name));
  for (const folder of [...unused, join(cache, "tracked")]) home.write(join(folder, "file"), "");
  for (const name of listFolder(cache)) Deno.utimeSync(join(cache, name), 1000, 1000);
  // Commands now take themselves for another build than the service's.
  home.write(join(app, "build-id"), "ffffffffffffffff");
  assert.match((await status(home)).problems.join(), /another build.*dashboard restart/);
  await home.output(["housekeeper"]);
  assert.deepEqual([...unused, app, join(cache, "tracked")].map(exists), [
    false,
    false,
    true,
    true,
  ]);
  await home.output(["restart"]);
  assert.deepEqual((await status(home)).problems, []);
});

packedTest("a command that acts restarts another build, with all that it ran", async () => {
  await using home = new Home();
  const cache = withOwnCache(home);
  home.write("shop/Procfile", "worker: exec sleep 600");
  home.writeConfig({ collectors: [{ name: "extra", command: "true" }] });
  const url = await home.serve();
  await home.output(["up"], { cwd: "shop" });
  const before = await status(home);
  home.write(join(appIn(cache), "build-id"), "ffffffffffffffff");
  assert.notEqual(await home.json(["collector", "start", "extra"]), before.pid);
  const after = await status(home);
  assert.deepEqual([after.url, after.problems, after.processes[0].name], [url, [], "worker"]);
  assert.equal(isAlive(before.processes[0].pid), false);
});

testWith(["prlimit"], "with few open files allowed, collectors wait and none fails", async () => {
  await using home = new Home();
  const names = Array.from({ length: 70 }, (_, index) => `c${index}`);
  home.writeConfig({
    collectors: names.map((name) => ({ name, command: "sleep 2", interval: 999 })),
  });
  await home.output(["collector", "list"]);
  const serve = ["dashboard", "serve", "--host", "127.0.0.1", "--port", `${freePort()}`];
  assert.equal((await home.exec(["prlimit", "--nofile=256:256", ...serve])).code, 0);
  const codes = await eventually("all have run", async () => {
    const ended = (await home.json(["collector", "list"])).filter(({ last_run }) => last_run);
    return ended.length > names.length && ended.map(({ last_exit_code }) => last_exit_code);
  });
  assert.deepEqual(new Set(codes), new Set([0]));
});

Deno.test("a unit carries over certificates, proxies and the place of the results", async () => {
  await using home = new Home();
  const env = { DENO_CERT: "/ca.pem", https_proxy: "http://a:b@127.0.0.1:1", XDG_STATE_HOME: "/s" };
  const { stdout, stderr } = await home.run(["serve", "--print-unit", "systemd"], { env });
  for (const pair of Object.entries(env)) {
    assert.ok(stdout.includes(`"${pair.join("=")}"`), pair[0]);
  }
  assert.match(stderr, /chmod 600/);
});

testWith(["openssl"], "the system's store is trusted, and so is DENO_CERT in .env", async () => {
  await using home = new Home();
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key " +
    "-out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
  await home.exec(["openssl", ...request.split(" ")]);
  const tls = { cert: home.read("cert"), key: home.read("key"), onListen() {} };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, ...tls }, () => new Response());
  const url = `https://127.0.0.1:${server.addr.port}/`;
  home.writeConfig({
    collectors: [
      { name: "check", check: { http: url } },
      { name: "code", lang: "ts", code: `await fetch("${url}")` },
    ],
  });
  const passes = (env = {}) =>
    Promise.all(["check", "code"].map(async (name) => {
      return (await home.json(["collector", "run", name], { env })).exit_code === 0;
    }));
  assert.deepEqual(await passes(), [false, false]);
  // This variable stands in for the system's store, which a test must not change.
  assert.deepEqual(await passes({ SSL_CERT_FILE: home.at("cert") }), [true, true]);
  home.write("DD/.env", `DENO_CERT=${home.at("cert")}\n`);
  assert.deepEqual(await passes({ SSL_CERT_FILE: home.at("gone") }), [true, true]);
});
