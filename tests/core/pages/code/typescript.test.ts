import assert from "node:assert/strict";
import { join } from "../../../../runtime/path.ts";
import { Home, ROOT } from "../../../support/home.ts";
import { pageText, render, visit } from "./support.ts";

Deno.test("blocks are typed, share variables and feed the template, with nothing installed", async () => {
  await using home = new Home();
  const blocks = [
    "enum Size { Big = 21 }\nconst size: number = await Promise.resolve(Size.Big); let name = 'a';",
    "const twice = (n: number) => n * 2; name += 'b'; return { total: twice(size) };",
    "const size = 1; stash.big = 2n ** 64n; print('@@', size, name, stash.total, '@@');",
  ];
  const text = pageText("ts", blocks, "@@[% total %] [% big %]@@");
  const { marked, errors, document } = await render(home, text, { env: { PATH: home.bin } });
  assert.deepEqual([marked, errors], [["42 18446744073709551616", "1ab42"], []]);
  assert.doesNotMatch(document, /total =>/);
});

Deno.test("html escapes values once, and a returned one is printed", async () => {
  await using home = new Home();
  const { marked } = await render(
    home,
    pageText("ts", [
      "const items = ['<i>', `\"'&`].map((text) => html`<li>${text}</li>`);\n" +
      "console.log(html`@@${items}${null}${false}${0}${raw('<hr>')}@@`);",
      "return html`@@${'<'}@@`;",
    ]),
  );
  assert.deepEqual(marked, ["<li>&lt;i&gt;</li><li>&quot;&#39;&amp;</li>0<hr>", "&lt;"]);
});

Deno.test("each way for a block to end", async (t) => {
  await using home = new Home();
  const endings = [
    ["\n1;\nthrow new RangeError('<bad>')", ["1"], /^RangeError: <bad>\n +at CODE2:3:\d+$/],
    ["\n1;\nlet = = 2", ["1"], /^Cannot compile CODE2 at line 3/],
    ["let a; let a;", ["1"], /^Cannot compile CODE2: .*already been declared/],
    ["stop('closed')", ["1", "2"], /^closed$/],
    ["stop()", ["1", "2"], /^$/],
    ["console.error('careful')", ["1", "2", "3"], /^careful$/],
    ["await new Promise(() => {})", ["1"], /nothing is left to settle/],
    ["await new Promise(() => setTimeout(() => { throw 'late' }))", ["1"], /^late$/],
    ["Deno.exit(3)", ["1"], /^CODE2 ended its process with status 3\.$/],
    ["stash.me = stash", ["1"], /circular/],
    ["for (;;) print('x'.repeat(1e6))", ["1"], /^CODE2 was stopped: it printed more than 32 MB/],
  ];
  for (const [source, printed, error] of endings) {
    await t.step(source.trim().replaceAll("\n", " "), async () => {
      const blocks = [
        "print('@@1@@'); return { n: 7 }",
        `print('@@2@@');${source}`,
        "print('@@3@@')",
      ];
      const { marked, errors } = await render(home, pageText("ts", blocks, "@@[% n %]@@"));
      assert.deepEqual(marked, ["7", ...printed]);
      assert.match(errors.join("\n"), error);
    });
  }
});

Deno.test("blocks import files, built-ins and the helpers; a quoted import stays text", async () => {
  await using home = new Home();
  home.write("DD/lib/sum.ts", "export default 2; export const add = (a: number) => a + 1;");
  home.write("DD/lib/data.json", '{"n": 9}');
  const { marked, errors } = await render(
    home,
    pageText("ts", [
      `import two, {
         add as plus,
       } from "../lib/sum.ts";
       import type { Html } from "dashboard";
       import * as path from "node:path"; import { print as say } from "dashboard";
       import data from "../lib/data.json" with { type: "json" };
       const text = \`
       import x from "y";\`;`,
      `const again = await import("../lib/sum.ts");
       say("@@", plus(two), again.default, data.n, path.basename("/a/b"), text.trim(), "@@");`,
    ]),
  );
  assert.deepEqual([marked, errors], [['329bimport x from "y";'], []]);
});

Deno.test("blocks read paths, config and collector results, and run programs", async () => {
  await using home = new Home();
  home.writeConfig({ path_aliases: { work: "~/work" }, team: "blue" });
  await home.output(["collector", "write-result", "disk", "3"], { input: '{"free": 12}' });
  const { marked, errors } = await render(
    home,
    pageText("ts", [
      `const { json, exitCode } = collector("disk");
       print("@@", [paths().work, config().team, json.free, exitCode, collector("none")], "@@");
       print("@@");
       await new Deno.Command("sh", { args: ["-c", "cat; printf %s $PWD"] }).spawn().status;
       print("@@");`,
    ]),
  );
  const facts = JSON.stringify([home.at("work"), "blue", 12, 3, null]);
  assert.deepEqual([marked, errors], [[facts, home.path], []]);
});

Deno.test("blocks see the parameters and htmx, and can fetch from their own service", async () => {
  await using home = new Home();
  home.write("DD/dashboards/inner", pageText("ts", ["print('@@inner@@')"]));
  home.write(
    "DD/dashboards/outer",
    pageText("ts", [
      "print(html`@@${params.q} ${htmx?.target}@@`);",
      "print((await (await fetch(params.url)).text()).match(/@@.*@@/)[0]);",
    ]),
  );
  const url = await home.serve(["--workers", "1"]);
  const headers = { "HX-Request": "true", "HX-Target": "box" };
  const { marked } = await visit(`${url}/app/outer?q=%3C%C3%A9&url=${url}/app/inner`, { headers });
  assert.deepEqual(marked, ["&lt;é box", "inner"]);
});

Deno.test("nothing leaks from one render to the next", async (t) => {
  await using home = new Home();
  home.write("DD/dashboards/count.ts", "let count = 0; export const next = () => ++count;");
  const probe = `import { next } from "./count.ts";
    await new Promise((resolve) => setTimeout(resolve, 30));
    print("@@", [typeof left, [].left, Math.abs(-1), typeof btoa, next(), stash.left,
      Deno.env.get("LEFT"), Deno.env.get("USER"), Deno.cwd() === paths().home], "@@");`;
  home.write("DD/dashboards/probe", pageText("ts", [probe]));
  const url = await home.serve(["--workers", "1"]);
  const clean = JSON.stringify(["undefined", null, 1, "function", 1, null, null, "tester", true]);
  const leaks = [
    "var left = 1; stash.left = 1;",
    "globalThis.left = 1;",
    "globalThis.btoa = 1;",
    "Array.prototype.left = 1;",
    "Math.abs = () => 5;",
    "(await import('./count.ts')).next();",
    "Deno.env.set('LEFT', '1'); Deno.env.delete('USER'); Deno.chdir('/');",
    "setInterval(() => console.log('@@tick@@'), 25);",
  ];
  for (const leak of leaks) {
    await t.step(leak, async () => {
      home.write("DD/dashboards/leak", pageText("ts", [leak]));
      assert.deepEqual((await visit(`${url}/app/leak`)).errors, []);
      assert.deepEqual((await visit(`${url}/app/probe`)).marked, [clean]);
    });
  }
});

Deno.test("the manual's example page works", async () => {
  await using home = new Home();
  const manual = Deno.readTextFileSync(join(ROOT, "docs/page-code.md"));
  home.write("DD/dashboards/disk", manual.split("```\n")[1]);
  const url = await home.serve();
  const { document, errors } = await visit(`${url}/app/disk`);
  assert.deepEqual(errors, []);
  const count = [...Deno.readDirSync(home.path)].length;
  assert.ok(document.includes(`<p>${count} entries in ${home.path}.</p>`));
  assert.match((await visit(`${url}/ajax/clock?type=html`)).document, /^<b>\d{4}-.*Z<\/b>$/);
});
