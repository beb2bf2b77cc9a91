import assert from "node:assert/strict";
import { ensureCertificate } from "../../../core/auth/certificate.ts";
import { runCheck } from "../../../core/checks/run.ts";
import { parseCheck } from "../../../core/checks/settings.ts";
import { freePort, Home } from "../../support/home.ts";
import { serveOnLoopback } from "./support.ts";

const place = { cwd: "/", home: "/", timeoutMs: 60_000 };

Deno.test("an http check passes below status 400, and says why it fails", async () => {
  const released = Promise.withResolvers();
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const { pathname } = new URL(request.url);
      if (pathname === "/hang") await released.promise;
      return new Response("body", { status: Number(pathname.slice(1)) || 200 });
    },
  );
  const at = (path) => ({ http: `http://127.0.0.1:${server.addr.port}/${path}` });
  try {
    const good = await runCheck(at("200"), place);
    assert.equal(good.code, 0);
    assert.match(good.stdout, /^\d+\n$/);
    assert.equal((await runCheck(at("302"), place)).code, 0);
    const bad = await runCheck(at("503?token=hush"), place);
    assert.equal(bad.code, 1);
    assert.equal(bad.stderr, `${at("503").http}: answered with status 503\n`);
    const late = await runCheck(at("hang"), { ...place, timeoutMs: 50 });
    assert.partialDeepStrictEqual(late, { code: 124, timedOut: true });
  } finally {
    released.resolve();
  }
});

Deno.test("an http check says which condition broke, and what it found", async () => {
  await using server = serveOnLoopback(async (request) => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    const key = request.headers.get("X-Key");
    return Response.json({ db: "up", nodes: [{ lag: 0 }], method: request.method, key });
  });
  const http = `http://127.0.0.1:${server.addr.port}/`;
  const env = { KEY: "open-sesame" };
  const reason = async (keys) => (await runCheck({ http, ...keys }, { ...place, env })).reason;
  const sent = { method: "POST", headers: { "X-Key": "${KEY}" } };
  const json = { db: "up", "nodes.0.lag": 0, method: "POST", key: "open-sesame" };
  assert.equal(
    await reason({ ...sent, status: 200, contains: "up", json, max_ms: 6e4 }),
    undefined,
  );
  assert.equal(await reason({ status: [201, "3xx"] }), "answered with status 200, not 201 or 3xx");
  assert.equal(
    await reason({ json: { db: "down", "nodes.1.lag": 0 } }),
    'json db is "up", not "down"; json nodes.1.lag is missing, not 0',
  );
  assert.match(await reason({ max_ms: 1 }), /^took \d+ ms, and max_ms is 1$/);
  const echoed = await reason({ ...sent, contains: "ready" });
  assert.match(echoed, /does not contain "ready"; it is: \{"db":"up"/);
  assert.doesNotMatch(echoed, /sesame/);
  assert.match(await reason({ headers: { A: "${UNSET}" } }), /UNSET is not set/);
});

Deno.test("http and certificate checks trust a CA file, and days left are counted", async () => {
  await using home = new Home();
  const certificate = await ensureCertificate(await home.runtime(), ["localhost"]);
  await using server = serveOnLoopback(() => new Response("hi"), certificate);
  const cert = `localhost:${server.addr.port}`;
  const ca_file = home.write("ca.pem", certificate.cert);
  assert.equal((await runCheck({ http: `https://${cert}`, ca_file }, place)).code, 0);
  assert.match((await runCheck({ http: `https://${cert}` }, place)).reason, /certificate/);
  assert.partialDeepStrictEqual(await runCheck({ cert, ca_file }, place), {
    code: 0,
    stdout: "364\n",
  });
  assert.match((await runCheck({ cert }, place)).reason, /not trusted/);
  const short = await runCheck({ cert, ca_file, min_days: 400 }, place);
  assert.equal(short.reason, "its certificate has 364 days left, and min_days is 400");
});

Deno.test("a check of a plain port over TLS says what is wrong", async () => {
  await using server = serveOnLoopback(() => new Response("hi"));
  const host = `localhost:${server.addr.port}`;
  for (const check of [{ cert: host }, { http: `https://${host}` }]) {
    assert.match((await runCheck(check, place)).reason, /does not speak TLS/);
  }
});

Deno.test("a file check fails when the file is too old or is not there", async () => {
  await using home = new Home();
  const file = home.write("backup.tar", "");
  const changedAt = new Date(Date.now() - 3 * 3_600_000);
  Deno.utimeSync(file, changedAt, changedAt);
  assert.equal((await runCheck({ file, max_age: "1d" }, place)).code, 0);
  const old = await runCheck({ file, max_age: "2h" }, place);
  assert.equal(old.reason, "it is 3 h old, and max_age is 2 h");
  assert.match((await runCheck({ file: `${file}.gz` }, place)).reason, /no such file/);
});

Deno.test("tcp and http checks fail once the port has closed", async () => {
  const port = freePort();
  const listener = Deno.listen({ hostname: "127.0.0.1", port });
  assert.equal((await runCheck({ tcp: `127.0.0.1:${port}` }, place)).code, 0);
  listener.close();
  for (
    const check of [{ tcp: `127.0.0.1:${port}` }, { http: `http://127.0.0.1:${port}/?k=hush` }]
  ) {
    const { code, stderr } = await runCheck(check, place);
    assert.equal(code, 1);
    assert.match(stderr, /refused/i);
    assert.doesNotMatch(stderr, /hush/);
  }
});

Deno.test("a disk check, added by command, agrees with df", async () => {
  await using home = new Home();
  const check = async (name, least) => {
    await home.output(["collector", "add", name, "--disk", "~", "--min-free-percent", least]);
    return await home.json(["collector", "run", name]);
  };
  const { exit_code, stdout } = await check("roomy", "0.001");
  const used = /(\d+)%/.exec((await home.exec(["df", "-P", home.path])).stdout)[1];
  assert.equal(exit_code, 0);
  assert.ok(Math.abs(100 - Number(used) - Number(stdout)) < 3, stdout);
  assert.match((await check("full", "101")).stderr, /% is free, and 101% is wanted/);
});

Deno.test("a check that makes no sense is refused", () => {
  assert.throws(() => parseCheck({}), /exactly one/);
  assert.throws(() => parseCheck({ tcp: "localhost:1", disk: "/" }), /exactly one/);
  assert.throws(() => parseCheck({ http: "localhost:3000" }), /no HTTP address/);
  assert.throws(() => parseCheck({ tcp: "localhost" }), /not host:port/);
  assert.throws(() => parseCheck({ tcp: "localhost:70000" }), /not host:port/);
});
