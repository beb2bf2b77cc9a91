import assert from "node:assert/strict";
import { exists, listFolder } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";

Deno.test("a new page renders with nothing but the executable", async () => {
  await using home = new Home();
  const input = await home.output(["page", "new", "hello", "Fish & Chips"]);
  const html = await home.output(["page", "render"], { input, env: { PATH: home.bin } });
  assert.match(html, /<h1>Fish &amp; Chips<\/h1>\n<p>Hello, world!<\/p>/);
  assert.doesNotMatch(html, /<pre class="runtime-error">/);
});

Deno.test("a save keeps forms, and says what it leaves out", async () => {
  await using home = new Home();
  const input = "FORM: [%title%] [#who#]\n---\nstray words\n---\nFORM.TT: [% 1 + 1 %]|\n---\n" +
    "STASH: who => '<Zoë>'";
  const { stderr } = await home.run(["page", "save", "forms"], { input });
  assert.match(stderr, /Left out, as no section uses it:\nstray words/);
  assert.match(await home.output(["page", "render", "forms"]), /2\|Untitled &lt;Zoë&gt;/);
});

Deno.test("a page file saved by Windows reads as a clean one", async () => {
  await using home = new Home();
  const text = "\ufeffTITLE: Zoë\r\n---\r\nHTML: a\r\nb\r\n";
  home.write("DD/dashboards/clean", "TITLE: Zoë\n---\nHTML: a\nb\n");
  home.write(
    "DD/dashboards/wide",
    new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer),
  );
  const show = async (id) => (await home.output(["page", "show", id])).replace(id, "ID");
  assert.equal(await show("wide"), await show("clean"));
});

Deno.test("a linked page is neither read nor written through", async () => {
  await using home = new Home();
  const outside = home.write("outside/secret", "HTML: secret");
  home.write("DD/dashboards/real", "HTML: real");
  Deno.symlinkSync(outside, home.at("DD/dashboards/link"));
  Deno.symlinkSync(home.at("outside"), home.at("DD/dashboards/folder"));
  for (const id of ["link", "folder/secret"]) {
    assert.match((await home.run(["page", "show", id])).stderr, /There is no page/);
    const { stderr } = await home.run(["page", "save", id], { input: "HTML: changed" });
    assert.match(stderr, /is a symbolic link/);
  }
  assert.equal(home.read("outside/secret"), "HTML: secret");
});

Deno.test("old JSON pages become bookmarks, and other JSON is left alone", async () => {
  await using home = new Home();
  const page = { id: "old", title: "Old", state: { n: 1 }, layout: { body: "n=[% n %]" } };
  home.write("DD/dashboards/old.json", JSON.stringify(page));
  home.write("DD/dashboards/data.json", '{"rows": []}');
  assert.match(await home.output(["page", "render", "old"]), /n=1/);
  assert.deepEqual(listFolder(home.at("DD/dashboards")), ["data.json", "old"]);
});

Deno.test("init never overwrites an edited starter page", async () => {
  await using home = new Home();
  assert.ok((await home.json(["init"])).pages.includes("welcome"));
  home.write("DD/dashboards/welcome", "HTML: mine");
  await home.output(["init"]);
  assert.equal(home.read("DD/dashboards/welcome"), "HTML: mine");
});

Deno.test("a background action returns at once and writes to the dashboard log", async () => {
  await using home = new Home();
  const command = "until [ -e go ]; do sleep 0.1; done; echo finished";
  const actions = [{ id: "slow", kind: "command", command, background: true, cwd: "home" }];
  home.writeConfig({ providers: [{ id: "jobs", actions }] });
  const { background, pid } = await home.json(["action", "run", "jobs", "slow"]);
  assert.deepEqual([background, typeof pid, exists(home.at("go"))], [1, "number", false]);
  home.write("go", "");
  await eventually("it has logged", () => home.read("DD/logs/dashboard.log") === "finished\n");
});

Deno.test("decode refuses junk and a token that was cut short", async () => {
  await using home = new Home();
  const token = await home.output(["encode"], { input: "Zoë 🐳 ".repeat(5000) });
  assert.equal(await home.output(["decode"], { input: token }), "Zoë 🐳 ".repeat(5000));
  for (const input of ["", "junk", "junk!", "bm90IGd6aXA=", token.slice(0, 60)]) {
    assert.match((await home.run(["decode"], { input })).stderr, /That is not a token/, input);
  }
});

Deno.test("an id that a view of another page would hide is refused", async () => {
  await using home = new Home();
  const save = (id) => home.run(["page", "save", id], { input: "HTML: hello" });
  assert.match((await save("notes/edit")).stderr, /is the edit view of the page "notes"/);
  assert.match((await save("notes/source")).stderr, /is the source view/);
  assert.equal((await save("edit")).code, 0);
});

Deno.test('an action with "background": "0" is waited for', async () => {
  await using home = new Home();
  const actions = [{ id: "say", kind: "command", command: "echo hello", background: "0" }];
  home.writeConfig({ providers: [{ id: "pump", actions }] });
  assert.equal((await home.json(["action", "run", "pump", "say"])).stdout, "hello\n");
});
