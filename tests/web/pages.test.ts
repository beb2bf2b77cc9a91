import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { Home } from "../support/home.ts";
import { ask, FROM_AFAR } from "../support/http.ts";

const HTMX = { "HX-Request": "true" };
const MARKS_A_RUN = 'LANG: ts\n---\nCODE1: Deno.writeTextFileSync("ran", "");';

Deno.test("a request's text is escaped once, and the author's is not", async () => {
  await using home = new Home();
  const html = "[% q %]|[% q | html %]|[% SYSTEM.params.q %]|[% q | raw %]|[% own %]";
  home.write("DD/dashboards/echo", `STASH: own => '<i>'\n---\nHTML: ${html}\n---\nFORM: {{q}}`);
  const { text } = await ask(`${await home.serve()}/app/echo?q=%3Cb%3E%C3%A9`, { headers: HTMX });
  assert.equal(text, "&lt;b&gt;é|&lt;b&gt;é|&lt;b&gt;é|<b>é|<i>&lt;b&gt;é");
});

Deno.test("a request's text stays escaped when code moves it", async () => {
  await using home = new Home();
  const code = "return { found: [{ name: params.q }] };";
  home.write("DD/dashboards/echo", `LANG: ts\n---\nHTML: [% found.0.name %]\n---\nCODE1: ${code}`);
  const { text } = await ask(`${await home.serve()}/app/echo?q=%3Cb%3E`, { headers: HTMX });
  assert.equal(text, "&lt;b&gt;");
});

Deno.test("htmx gets the body alone, unless boosted or restoring history", async () => {
  await using home = new Home();
  home.write(
    "DD/dashboards/part",
    "HTML: [% IF htmx %][% htmx.target %] [% htmx.currentUrlAbsPath %] [% htmx.prompt %] " +
      "[% htmx.triggeringEvent.type %][% ELSE %]plain[% END %]",
  );
  const url = await home.serve();
  const headers = {
    ...HTMX,
    "HX-Target": "<box>",
    "HX-Current-URL": `${url}/app/whole?x=1`,
    "HX-Prompt": "Zo%C3%AB",
    "HX-Prompt-URI-AutoEncoded": "true",
    "Triggering-Event": '{"type": "click"}',
  };
  const part = await ask(`${url}/app/part`, { headers });
  assert.equal(part.text, "&lt;box&gt; /app/whole?x=1 Zoë click");
  assert.match(part.headers.vary, /HX-Request/);
  for (const name of ["HX-Boosted", "HX-History-Restore-Request"]) {
    const whole = await ask(`${url}/app/part`, { headers: { ...HTMX, [name]: "true" } });
    assert.match(whole.text, /^<!doctype html>/);
  }
  assert.match((await ask(`${url}/app/part`)).text, /<section class="body">plain</);

  const current = { ...HTMX, ...FROM_AFAR, "HX-Current-URL": "http://stranger.example/app/whole" };
  const expired = await ask(`${url}/app/part`, { headers: current });
  assert.equal(expired.headers["hx-redirect"], "/login?redirect_to=%2Fapp%2Fwhole");
});

Deno.test("the editor, the source view and a save run no code", async () => {
  await using home = new Home();
  home.write("DD/dashboards/live", MARKS_A_RUN);
  const url = await home.serve();
  await ask(`${url}/app/live/edit`);
  await ask(`${url}/app/live/source`);
  await ask(`${url}/app/live/edit`, { form: { instruction: MARKS_A_RUN } });
  const instruction = `BOOKMARK: x\n---\n${MARKS_A_RUN}`;
  await ask(`${url}/?${new URLSearchParams({ instruction, mode: "render" })}`);
  assert.equal(exists(home.at("ran")), false);
  await ask(`${url}/app/live`);
  assert.equal(exists(home.at("ran")), true);
});

Deno.test("a save from the editor loses nothing that was typed", async () => {
  await using home = new Home();
  const url = await home.serve();
  const instruction = "HTML: above\n---\nbelow a rule that was meant as text\n";
  const saved = await ask(`${url}/app/notes/edit`, { form: { instruction } });
  assert.equal(home.read("DD/dashboards/notes"), instruction);
  assert.match(saved.text, /is not part of the page/);

  const refused = await ask(`${url}/app/notes/edit`, { form: { instruction: "only prose" } });
  assert.equal(refused.status, 400);
  assert.match(refused.text, /That text is not a page[^]*only prose<\/textarea>/);
  assert.equal(home.read("DD/dashboards/notes"), instruction);
});

Deno.test("nav fragments and URL bookmarks are edited as they are", async () => {
  await using home = new Home();
  home.write("DD/dashboards/short", "/app/one");
  const url = await home.serve();
  for (const [id, instruction] of [["nav/a.tt", "<b>menu</b>\n"], ["short", "/app/two\n"]]) {
    assert.equal((await ask(`${url}/app/${id}/edit`, { form: { instruction } })).status, 200);
    assert.equal(home.read(`DD/dashboards/${id}`), instruction);
  }
});

Deno.test("no path or link leads out of the layer", async () => {
  await using home = new Home();
  const secret = home.write("secret", "HTML: private words");
  home.write("DD/dashboards/public/js/real.js", "");
  home.write("DD/dashboards/ajax/real", "");
  for (const link of ["link", "public/js/link.js", "ajax/link"]) {
    Deno.symlinkSync(secret, home.at(`DD/dashboards/${link}`));
  }
  const url = await home.serve();
  const paths = {
    "/js/link.js": 404,
    "/app/link/source": 404,
    "/ajax/link": 404,
    "/js/..%2F..%2F..%2F..%2Fsecret": 400,
    "/js/..%5C..%5Csecret": 400,
    "/app/..%2F..%2Fsecret": 400,
    "/app/a%00b": 400,
    "/skill/..%2F..%2F/bookmarks": 404,
    "/system/assets/..%2Fbuild-id": 404,
  };
  for (const [path, status] of Object.entries(paths)) {
    assert.equal((await ask(url + path)).status, status, path);
  }
});

Deno.test("custom routes take the older shape, a type, and fail alone when broken", async () => {
  await using home = new Home();
  home.writeExecutable("DD/dashboards/ajax/x", "#!/bin/sh\necho $REQUEST_METHOD");
  home.write("DD/dashboards/loop", "/app/loop");
  const older = { version: 1, ajax: { x: { path: "/v1/x", aliases: ["/x"], type: "html" } } };
  home.write("DD/config/routes.json", JSON.stringify(older));
  const url = await home.serve();
  const { text, headers } = await ask(`${url}/x`, { form: { a: "1" } });
  assert.deepEqual([text, headers["content-type"].split(";")[0]], ["POST\n", "text/html"]);
  assert.equal((await ask(`${url}/app/loop`)).status, 508);

  home.write("DD/config/routes.json", '{"/x": "/etc/passwd"}');
  const broken = await ask(`${url}/x`);
  assert.equal(broken.status, 500);
  assert.match(broken.text, /Cannot use the route "\/x" in .*routes\.json/);
  assert.equal((await ask(`${url}/ajax/x`)).status, 200);
});

Deno.test("a token runs built-in actions only", async () => {
  await using home = new Home();
  const url = await home.serve([], { env: { DEVELOPER_DASHBOARD_ALLOW_TRANSIENT_URLS: "on" } });
  const run = async (action) => {
    const input = JSON.stringify({ page_source: "STASH: n => 1", action });
    const token = (await home.output(["encode"], { input })).trim();
    return await ask(`${url}/action?atoken=${token}`, { method: "POST" });
  };
  assert.deepEqual(JSON.parse((await run({ id: "s", builtin: "page.state" })).text), { n: 1 });
  assert.equal((await run({ id: "c", kind: "command", command: "touch ran" })).status, 403);
  assert.equal(exists(home.at("ran")), false);
});

Deno.test("a skill's page wins over a starter page until that is edited", async () => {
  await using home = new Home();
  await home.output(["init"]);
  home.write("DD/skills/welcome/dashboards/index", "HTML: from the skill");
  const welcome = `${await home.serve()}/app/welcome`;
  assert.equal((await ask(welcome, { headers: HTMX })).text, "from the skill");
  home.write("DD/dashboards/welcome", "HTML: edited");
  assert.equal((await ask(welcome, { headers: HTMX })).text, "edited");
});

Deno.test("the editor makes a URL bookmark, but not in a page's place", async () => {
  await using home = new Home();
  home.write("DD/dashboards/echo", "HTML: [% q %]");
  const url = await home.serve();
  const form = { instruction: "/app/echo?q=tide" };
  assert.equal((await ask(`${url}/app/short/edit`, { form })).status, 200);
  assert.equal((await ask(`${url}/app/echo/edit`, { form })).status, 400);
  assert.equal((await ask(`${url}/app/short`, { headers: HTMX })).text, "tide");
});

Deno.test("the bar shows Docker's state by more than a colour", async () => {
  await using home = new Home();
  home.writeExecutable("../bin/docker", "#!/bin/sh\n");
  await home.output(["ps1"]);
  const { text } = await ask(`${await home.serve()}/app/system-status`);
  assert.match(text, /title="Docker: \w+"[^>]* data-state="(ok|error)"> 🐳/);
});

Deno.test("an edit and a new indicator show in the very next answer, also under load", async () => {
  await using home = new Home();
  home.write("DD/dashboards/tide", "HTML: <p>0</p>");
  const url = await home.serve();
  const textOf = async (path) => await (await fetch(url + path)).text();
  let isLoading = true;
  const load = Array.from({ length: 8 }, async (_, client) => {
    while (isLoading) await textOf(client % 2 ? "/app/tide" : "/system/status");
  });
  try {
    for (let round = 1; round <= 200; round++) {
      writeFile(home.at("DD/dashboards/tide"), `HTML: <p>${round}</p>${" ".repeat(round)}`);
      assert.match(await textOf("/app/tide"), new RegExp(`<p>${round}</p>`));
    }
    await home.output(["indicator", "set", "buoy", "Buoy", "🛟", "ok"]);
    assert.match(await textOf("/system/status"), /buoy/);
    assert.match(await textOf("/app/tide"), /🛟/);
  } finally {
    isLoading = false;
    await Promise.all(load);
  }
});
