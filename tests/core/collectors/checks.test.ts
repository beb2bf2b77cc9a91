import assert from "node:assert/strict";
import { runCheck } from "../../../core/collectors/checks/run.ts";
import { parseCheck } from "../../../core/collectors/checks/settings.ts";
import { freePort, Home } from "../../support/home.ts";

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
