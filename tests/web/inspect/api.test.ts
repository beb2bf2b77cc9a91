import assert from "node:assert/strict";
import { inspectRoutes } from "../../../web/inspect/routes.ts";
import { Machine, valuesOf } from "../../core/inspect/machine.ts";

async function ask(url: string, method = "GET") {
  const response = await fetch(url, { method });
  const text = await response.text();
  return { status: response.status, headers: response.headers, text, json: () => JSON.parse(text) };
}

Deno.test("every route is for the admin alone", () => {
  assert.deepEqual([...new Set(inspectRoutes.map(({ access }) => access))], ["admin"]);
});

Deno.test("the API serves one cached scan until it is told to scan again", async () => {
  await using machine = new Machine();
  machine.configure({ cache_seconds: 3600 });
  machine.fake("node", "v98.0.0");
  machine.env.PATH += ":/no/such";
  const url = await machine.serve();
  const get = async (path) => (await ask(url + path)).json();
  assert.equal((await get("/api/summary")).runtimes.Node, "98.0.0");
  assert.ok((await get("/api/warnings")).some(({ id }) => id === "path-dead"));
  assert.equal((await get("/api/sections/path")).status, "warn");
  machine.fake("node", "v99.0.0");
  assert.equal(valuesOf(await get("/api/report"), "runtimes").Node, "98.0.0");
  assert.equal((await get("/api/report?deep=true")).meta.deep, false);

  await ask(`${url}/api/scan?tier=minimal`, "POST");
  const { meta, summary } = await get("/api/report");
  assert.deepEqual([meta.tier, summary.runtimes.Node], ["minimal", "99.0.0"]);
  assert.equal((await ask(`${url}/api/scan?deep=true`, "POST")).json().meta.deep, true);

  machine.configure({ cache_seconds: 0 });
  await ask(`${url}/api/scan`, "POST");
  machine.fake("node", "v100.0.0");
  assert.equal((await get("/api/summary")).runtimes.Node, "100.0.0");

  assert.equal((await ask(`${url}/api/sections/constructor`)).status, 404);
  const refused = await ask(`${url}/api/report?redact=some`);
  assert.equal(refused.status, 400);
  assert.match(refused.text, /redact must be one of none, secrets, pii, paranoid/);
});

Deno.test("no route gives a secret away unasked, and no export at all", async () => {
  await using machine = new Machine();
  Object.assign(machine.env, { MY_TOKEN: "hunter22", EDITOR: "edit hunter22" });
  const url = await machine.serve();
  for (const { methods: [method], path } of inspectRoutes) {
    for (const name of path.includes(":name") ? ["security", "raw"] : [""]) {
      const { status, text } = await ask(url + path.replace(":name", name), method);
      assert.equal(status, 200, path);
      assert.doesNotMatch(text, /hunter22/, path);
    }
  }
  assert.match((await ask(`${url}/api/report?redact=none`)).text, /hunter22/);
  for (const extension of ["json", "html"]) {
    const { headers, text } = await ask(`${url}/api/export.${extension}?redact=none`);
    assert.match(
      headers.get("Content-Disposition"),
      /^attachment; filename="env-report-\d{8}T\d{6}Z\./,
    );
    assert.doesNotMatch(text, /hunter22/);
  }
  const { meta } = (await ask(`${url}/api/export.json`)).json();
  assert.deepEqual([meta.tier, meta.redact_level], ["full", "pii"]);

  const { text } = await ask(`${url}/api/export.html?tier=standard`);
  assert.match(
    text,
    /Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'/,
  );
  assert.doesNotMatch(text, /<script|<link|\b(src|href|on\w+|hx-\w+)=|url\(|@import|https?:/);
});
