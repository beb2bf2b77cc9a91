// Every server here is a mock on loopback, and every package manager a fake.
import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { exists } from "../../../runtime/files/read.ts";
import { Machine, valuesOf, warningOf } from "./machine.ts";

function mockServer(machine: Machine, answer: () => Response | Promise<Response>, settings = {}) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, answer);
  machine.configure({ probe_url: `http://127.0.0.1:${server.addr.port}/`, ...settings });
  return server;
}

Deno.test("only a deep scan reaches out, and it follows no redirect", async () => {
  await using machine = new Machine();
  let requests = 0;
  await using _ = mockServer(machine, () => {
    requests++;
    return new Response(null, { status: 302, headers: { Location: "/again" } });
  });
  machine.write("shop/go.mod", "module a");
  machine.script("go", `[ "$1" = list ] && touch ${machine.at("asked")}; echo go1.99.0`);
  await machine.inspectJson("--tier", "full");
  assert.deepEqual([requests, exists(machine.at("asked"))], [0, false]);
  const report = await machine.inspectJson("--deep");
  assert.deepEqual([requests, exists(machine.at("asked"))], [1, true]);
  assert.equal(valuesOf(report, "network").Request, "works");
  for (const id of ["clock-skew", "https-blocked", "dns-failing"]) {
    assert.ok(!warningOf(report, id));
  }
});

Deno.test("clock-skew fires when the server's date is far from ours", async () => {
  await using machine = new Machine();
  const headers = { Date: new Date(Date.now() - 86_400_000).toUTCString() };
  await using _ = mockServer(machine, () => new Response(null, { headers }));
  const warning = warningOf(await machine.inspectJson("--deep"), "clock-skew");
  assert.equal(warning.severity, "warn");
  assert.match(warning.evidence[0], /^It is 86\d{3} s ahead of http/);
});

Deno.test("https-blocked fires when the host is found but no TLS gets through", async () => {
  await using machine = new Machine();
  await using server = mockServer(machine, () => new Response());
  machine.configure({ probe_url: `https://127.0.0.1:${server.addr.port}/` });
  const warning = warningOf(await machine.inspectJson("--deep"), "https-blocked");
  assert.equal(warning.severity, "warn");
  assert.match(warning.evidence[0], /resolves, but the request failed/);
});

Deno.test("a name that does not resolve is not blamed on HTTPS", async () => {
  await using machine = new Machine();
  await using dns = createSocket("udp4");
  dns.on("message", (query, { port, address }) => {
    const NO_SUCH_NAME = 0x8183;
    query.writeUInt16BE(NO_SUCH_NAME, 2);
    dns.send(query, port, address);
  });
  await new Promise((bound) => dns.bind(0, "127.0.0.1", bound));
  const dns_server = `127.0.0.1:${dns.address().port}`;
  machine.configure({ probe_url: "https://probe.test/", dns_server });
  const report = await machine.inspectJson("--deep");
  assert.match(warningOf(report, "dns-failing").evidence[0], /probe\.test/);
  assert.equal(warningOf(report, "https-blocked"), undefined);
});

Deno.test("each language's package manager is asked what is outdated", async () => {
  await using machine = new Machine();
  for (
    const name of [
      "requirements.txt",
      "package.json",
      "deno.json",
      "go.mod",
      "Cargo.toml",
      "pom.xml",
      "cpanfile",
    ]
  ) {
    machine.write(`shop/${name}`, "");
  }
  machine.fake("python3", '[{"name": "py", "version": "1.0", "latest_version": "2.0"}]');
  machine.script("npm", `echo '{"js": {"current": "1.0", "latest": "2.0"}}'; exit 1`);
  machine.fake("deno", "│ Package │ Current │ Update │ Latest │\n│ npm:ts  │ 1.0 │ 1.1 │ 2.0 │");
  machine.fake("go", "a\ngo.test/x v1.0 [v2.0]\ngo.test/y v1.0");
  machine.script("cargo", "echo '   Unchanged rs v1.0 (available: v2.0)' >&2");
  machine.fake("mvn", "[INFO]   j:u ........ 1.0 -> 2.0");
  machine.fake("cpan-outdated", "Pl::Mod    1.0   2.0   A/AB/Pl-Mod-2.0.tar.gz");
  const found = valuesOf(await machine.inspectJson("--deep"), "packages", "Outdated");
  const expected = ["py", "js", "npm:ts", "rs", "j:u", "Pl::Mod"].map((
    name,
  ) => [name, "1.0 → 2.0"]);
  assert.deepEqual(found, { ...Object.fromEntries(expected), "go.test/x": "v1.0 → v2.0" });
});

Deno.test("no package manager runs in a clone that is not trusted", async () => {
  await using machine = new Machine();
  machine.write("shop/package.json", "{}");
  machine.script("npm", `[ "$1" = outdated ] && touch ${machine.at("asked")}; echo {}`);
  await machine.commitAll("shop");
  await machine.git("shop", "remote", "add", "origin", "https://git.test/shop.git");
  assert.match((await machine.inspectJson("--deep")).sections.packages.error, /dashboard trust/);
  assert.equal(exists(machine.at("asked")), false);
  await machine.output(["trust"], { cwd: "shop" });
  assert.equal(
    valuesOf(await machine.inspectJson("--deep"), "packages")["All packages"],
    "up to date",
  );
});

Deno.test("the deep budget ends whatever hangs", async () => {
  await using machine = new Machine();
  const held = Promise.withResolvers<Response>();
  await using _ = mockServer(machine, () => held.promise, { deep_budget: 1 });
  machine.write("shop/go.mod", "module a");
  machine.script("go", '[ "$1" = list ] && sleep 600; echo go1.99.0');
  const report = await machine.inspectJson("--deep").finally(() => held.resolve(new Response()));
  assert.match(report.sections.packages.error, /no answer/i);
  assert.equal(report.sections.network.status, "warn");
  assert.equal(report.summary.runtimes.Go, "1.99.0");
});
