import assert from "node:assert/strict";
import { encodeToken } from "../../../core/pages/token.ts";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { ask, logIn } from "../../support/http.ts";
import { testWith } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";
import { pageText, render } from "../pages/code/support.ts";

const textOf = async (url, init?) => await (await fetch(url, init)).text();

async function statusOf(url, init?) {
  const response = await fetch(url, init);
  await response.body?.cancel();
  return response.status;
}

const REQUIRE_FIVE = `import { createRequire } from "node:module";
  const five = createRequire(import.meta.url)("five");`;

const ECHOES = {
  "echo.ts": `const texts = request.uploads.map(({ path }) => Deno.readTextFileSync(path));
    const { method, body, uploads } = request;
    print({ method, params, body, target: htmx?.target ?? null, uploads, texts });`,
  "echo.pl": `sub slurp { open my $file, '<', shift or return undef; local $/; scalar <$file> }
    print j({ method => $ENV{REQUEST_METHOD}, params => params, target => htmx() && htmx->{target},
      body => slurp($ENV{DEVELOPER_DASHBOARD_AJAX_BODY_FILE}),
      uploads => uploads, texts => [ map { slurp($_->{path}) } @{ uploads() } ] });`,
};

for (const [file, code] of Object.entries(ECHOES)) {
  testWith(["perl"], `${file} is told the method, every kind of body, and htmx`, async () => {
    await using home = new Home();
    home.write(`DD/dashboards/ajax/${file}`, code);
    const url = `${await home.serve()}/ajax/${file}?a=1`;
    const echo = async (init) => JSON.parse(await textOf(url, init));
    const plain = { body: null, target: null, uploads: [], texts: [] };

    const headers = { "HX-Request": "true", "HX-Target": "box" };
    const params = { a: "1", file };
    assert.deepEqual(await echo({ headers }), { ...plain, method: "GET", params, target: "box" });
    assert.deepEqual(
      await echo({ method: "PUT", body: new URLSearchParams({ a: "é→" }) }),
      { ...plain, method: "PUT", params: { a: "é→", file } },
    );

    const sent = { token: "mine", type: "html", list: [1, true] };
    const json = { method: "POST", headers: { "Content-Type": "application/json" } };
    const body = JSON.stringify(sent);
    assert.deepEqual(
      await echo({ ...json, body }),
      { ...plain, method: "POST", params: { ...params, ...sent }, body },
    );
    assert.equal(await statusOf(url, { ...json, body: "{" }), 400);
    assert.equal((await echo({ method: "PATCH", body: "as it is" })).body, "as it is");

    const form = new FormData();
    form.set("note", "hi");
    form.set("photo", new File(["pixels"], "../me.png", { type: "image/png" }));
    const { uploads: [{ path, ...upload }], ...rest } = await echo({ method: "POST", body: form });
    assert.deepEqual(upload, { field: "photo", name: "../me.png", type: "image/png", size: 6 });
    assert.deepEqual([rest.texts, rest.params.note], [["pixels"], "hi"]);
    await eventually("the upload is removed", () => !exists(path));
  });
}

testWith(["perl"], "handlers run however they were saved, and say why they cannot", async (t) => {
  await using home = new Home();
  const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer);
  home.write("node_modules/five/index.js", "module.exports = require('./value.js');");
  home.write("node_modules/five/value.js", "module.exports = 5;");
  const handlers = [
    ["not-executable", "#!/bin/sh\necho shell", /^shell\n$/],
    ["marked", "\ufeffprint 'Grüße ',\r\n  params->{q};\r\n", /^Grüße é$/],
    ["wide", utf16("\ufeffprint 'Grüße';"), /^Grüße$/],
    ["wide.ts", utf16("\ufeffprint('Grüße');"), /^Grüße$/],
    ["emits.js", "print 'alert(1)'", /^alert\(1\)$/],
    ["shell.js", "#!/bin/sh\necho 'alert(1)'", /^alert\(1\)\n$/],
    ["stops", "print 'a'; stop('b'); print 'c'", /^ab$/],
    ["unmarked", "const x = 1;", /does not compile.*\.ts/s],
    ["throws.ts", "print('a');\nnull.x", /^aTypeError: .*\n +at file:.*throws\.ts:2:\d+\n$/],
    ["missing.ts", "import './absent.ts';", /absent\.ts/],
    ["stdin.ts", "print(`[${await new Response(Deno.stdin.readable).text()}]`)", /^\[\]$/],
    ["pipes.ts", "await new Blob(['a']).stream().pipeTo(Deno.stdout.writable); print('b')", /^ab$/],
    ["node.ts", "process.stdout.write(`${process.argv.slice(2)}a`)", /^a$/],
    ["package.ts", "import 'five';", /^Cannot import "five".*createRequire/s],
    ["requires.ts", `${REQUIRE_FIVE} print(five)`, /^5$/],
    ["foreign", "#!/no/such/interpreter\n", /^Cannot run \/no\/such\/interpreter/],
  ];
  const url = await home.serve();
  for (const [name, code, expected] of handlers) {
    home.write(`DD/dashboards/ajax/${name}`, code);
    await t.step(name, async () => assert.match(await textOf(`${url}/ajax/${name}?q=é`), expected));
  }
});

Deno.test("handlers come from the deepest layer that has them, and never from outside", async () => {
  await using home = new Home();
  home.write("DD/dashboards/ajax/both.ts", "print('home')");
  home.write("DD/dashboards/ajax/only.ts", "print('home')");
  home.write("work/.developer-dashboard/dashboards/ajax/both.ts", "print('project')");
  home.write("DD/skills/off/dashboards/ajax/x.ts", "print('disabled')");
  home.write("DD/skills/off/.disabled", "");
  Deno.symlinkSync(home.write("outside.ts", "print(1)"), home.at("DD/dashboards/ajax/link.ts"));
  const url = await home.serve([], { cwd: "work" });
  assert.equal(await textOf(`${url}/ajax/both`), "project");
  assert.equal(await textOf(`${url}/ajax/only.ts?file=both`), "home");
  assert.equal(await statusOf(`${url}/ajax/link.ts`), 404);
  assert.equal(await statusOf(`${url}/ajax/off/x`), 404);
  assert.equal(await statusOf(`${url}/ajax/a%2F..%2F..%2Fb`), 400);
});

testWith(["perl"], "a token runs only where tokens are allowed", async () => {
  await using home = new Home();
  const query = `token=${encodeToken("print params->{n} * 2")}&n=21`;
  assert.equal(await statusOf(`${await home.serve()}/ajax?${query}`), 403);
  await home.output(["stop"]);

  const env = { DEVELOPER_DASHBOARD_ALLOW_TRANSIENT_URLS: "1" };
  const url = await home.serve([], { env });
  assert.equal(await textOf(`${url}/ajax?${query}`), "42");
  assert.equal(await statusOf(`${url}/ajax?token=not-a-token`), 400);
  const headers = await logIn(home, url, "viewer");
  home.write("DD/dashboards/ajax/saved.ts", "print('saved')");
  assert.equal((await ask(`${url}/ajax/saved`, { headers })).text, "saved");
  assert.equal((await ask(`${url}/ajax?${query}`, { headers })).status, 403);
  const form = Object.fromEntries(new URLSearchParams(query));
  assert.equal((await ask(`${url}/ajax`, { headers, form })).status, 403);
  const page = pageText("ts", ["print('@@', Ajax({ code: 'print(6 * 7)' }), '@@')"]);
  assert.equal(await textOf(url + (await render(home, page, { env })).marked[0]), "42");
});
