import assert from "node:assert/strict";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

async function expectRuns(t, lang, runs) {
  await using home = new Home();
  for (const [code, status, printed, error = /^$/] of runs) {
    await t.step(code, async () => {
      const env = { WHO: "wörld" };
      home.writeConfig({ collectors: [{ name: "job", lang, code, env, cwd: "config_root" }] });
      const { exit_code, stdout, stderr } = await home.json(["collector", "run", "job"]);
      assert.deepEqual([exit_code, stdout], [status, printed]);
      assert.match(stderr, error);
    });
  }
}

Deno.test("a collector's TypeScript", (t) =>
  expectRuns(t, "ts", [
    ["const who: string = Deno.env.get('WHO')!; print({ who })", 0, '{"who":"wörld"}'],
    ["print(Deno.cwd() === paths().config_root); console.error('meh'); return 3", 3, "true", /meh/],
    ["return 'word'", 0, ""],
    ["return 256", 255, ""],
    ["setTimeout(() => console.log('late'), 50)", 0, "late\n"],
    ["setInterval(() => {}, 50); return 0", 0, ""],
    ["print('a'); Deno.exit(4)", 4, "a"],
    ["print('a'); throw new Error('no fuel')", 255, "a", /^Error: no fuel\n +at job:1:\d+\n$/],
    ["print(", 255, "", /^Cannot compile job at line 1/],
  ]));

testWith(["perl"], "a collector's Perl", (t) =>
  expectRuns(t, "perl", [
    ["print $ENV{WHO}; 3", 3, "wörld"],
    ["print 'é→'; return", 0, "é→"],
    ["return 256", 255, ""],
    ["die qq(no fuel\\n)", 255, "", /^no fuel\n$/],
    ["const x = 1", 255, "", /does not compile.*"lang": "ts"/],
  ]));

Deno.test("a collector's TypeScript is killed at its timeout", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [{ name: "job", lang: "ts", code: "for (;;);", timeout: 1 }] });
  const { exit_code, timed_out } = await home.json(["collector", "run", "job"]);
  assert.deepEqual([exit_code, timed_out], [124, 1]);
});
