import assert from "node:assert/strict";
import { bindAjax } from "../../../core/pages/code/bind-ajax.ts";
import { exists } from "../../../runtime/files/read.ts";
import { findSkill } from "../../../runtime/layers/skills.ts";
import { Home } from "../../support/home.ts";

const PERL = { id: "saved", lang: "perl", file: "/saved", skill: null };
const TYPESCRIPT = { ...PERL, lang: "ts" };

Deno.test("a TypeScript page's handler is saved as TypeScript unless it says otherwise", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const urlOf = (file, code) => bindAjax(runtime, TYPESCRIPT, { file, code }).url;
  assert.equal(urlOf("a", "print(1)"), "/ajax/a?type=text");
  assert.equal(home.read("DD/dashboards/ajax/a.ts"), "print(1)");
  assert.equal(urlOf("b", "#!/bin/sh"), "/ajax/b?type=text");
  assert.equal(home.read("DD/dashboards/ajax/b"), "#!/bin/sh");
  assert.equal(urlOf("b", "print(2)"), "/ajax/b.ts?type=text");
});

Deno.test("what a binding holds stays text", async () => {
  await using home = new Home();
  const hostile = "'</script>\\";
  const request = { jvar: `api.${hostile}`, file: "x", type: hostile, singleton: hostile };
  const { script } = bindAjax(await home.runtime(), PERL, request);
  const calls = [];
  const record = (...values) => calls.push(values);
  for (const [, code] of script.matchAll(/<script>(.*?)<\/script>/g)) {
    const run = new Function("api", "set_chain_value", "addEventListener", "navigator", code);
    run("api", record, (_, listener) => listener(), { sendBeacon: record });
  }
  const escaped = "%27%3C%2Fscript%3E%5C";
  assert.deepEqual(calls, [
    ["api", hostile, `/ajax/x?type=${escaped}&singleton=${escaped}`],
    [`/ajax/singleton/stop?singleton=${escaped}`],
  ]);
});

Deno.test("a bad binding writes nothing, and neither does an unsaved page", async () => {
  await using home = new Home();
  home.write("DD/dashboards/ajax/keep", "");
  Deno.symlinkSync(home.path, home.at("DD/dashboards/ajax/out"));
  const runtime = await home.runtime();
  const bind = (request, page = PERL) => bindAjax(runtime, page, { code: "1", ...request });
  assert.throws(() => bind({ file: "x" }), /needs a jvar/);
  assert.throws(() => bind({ file: "x", jvar: "a;b.c" }), /needs a jvar/);
  assert.throws(() => bind({ file: "out/x", jvar: "a.b" }), /a link leads out/);
  assert.match(bind({ file: "x", jvar: "a.b" }, { ...PERL, file: null }).url, /^\/ajax\?token=/);
  assert.ok(!exists(home.at("x")) && !exists(home.at("DD/dashboards/ajax/x")));
});

Deno.test("a skill's page binds the skill's handler, or its custom route", async () => {
  await using home = new Home();
  home.write("DD/skills/shop/config/routes.json", '{"/v1/price": "/ajax/price"}');
  const runtime = await home.runtime();
  const page = { ...PERL, skill: findSkill(runtime, ["shop"]) };
  const urlOf = (file) => bindAjax(runtime, page, { jvar: "a.b", file, code: "1" }).url;
  assert.deepEqual([urlOf("price"), urlOf("tax")], ["/v1/price", "/ajax/shop/tax?type=text"]);
  assert.equal(home.read("DD/skills/shop/dashboards/ajax/tax"), "1");
});
