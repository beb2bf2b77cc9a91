import assert from "node:assert/strict";
import { pageHistory, versionText } from "../../../core/pages/history.ts";
import { untrustedMarkdownToHtml } from "../../../core/pages/markdown/untrusted.ts";
import { listPages } from "../../../core/pages/store.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { openPages } from "./scene.ts";

Deno.test("code is text, unless its fence asks for the template", async () => {
  await using home = new Home();
  const note = [
    '# T\n\n```\nprintf "[%s]" [%PATH%] [% title %]\n```',
    "- item\n\n  ~~~\n  [% IF %]\n  ~~~",
    "`[%d]` and `[% title %]`\n\n    [%indented%]",
    "```text template\nfilled [% title %]\n```",
  ].join("\n\n");
  await using app = await openPages(home, { "a.md": note });
  const html = await app.body("a");
  const texts = ["&quot;[%s]&quot; [%PATH%] [% title %]", "[% IF %]", "[%d]", "[%indented%]"];
  for (const text of [...texts, "<code>T</code>", "filled T"]) assert.ok(html.includes(text), html);
  const { problems } = await (await app.post("/app/a/edit", { instruction: note })).json();
  assert.deepEqual(problems, []);
});

Deno.test("alerts and footnotes render, in a README too", async () => {
  await using home = new Home();
  const note = "> [!TIP]\n> Oil it.[^a]\n\n[^a]: Yearly.\n";
  await using app = await openPages(home, { "a.md": note });
  for (const html of [await app.body("a"), await untrustedMarkdownToHtml(note)]) {
    assert.match(html, /class="markdown-alert markdown-alert-tip"[^]*Oil it[^]*Yearly/);
    assert.doesNotMatch(html, /\[!TIP|\[\^a/);
    for (const [, id] of html.matchAll(/href="#([^"]+)"/g)) assert.ok(html.includes(`id="${id}"`));
  }
});

Deno.test("a note that starts like a section stays a note", async () => {
  await using home = new Home();
  await using app = await openPages(home, { "kept.md": "# Kept\n" });
  const notes = [
    "TITLE: Shopping\n\n- milk\n",
    "Note: buy\n\n- milk\n\n---\n\nForm: the blue one\n",
    "NOTE: soon\n- milk\n",
  ];
  for (const [at, instruction] of notes.entries()) {
    for (const id of ["kept", `new${at}`]) {
      await app.post(`/app/${id}/edit`, { instruction });
      assert.equal(home.read(`DD/dashboards/${id}.md`), instruction);
      assert.match(await app.body(id), /<li>milk<\/li>/);
    }
  }
});

Deno.test("a long title gets a short id, and an unusable id its reason", async () => {
  await using home = new Home();
  await using app = await openPages(home, { "a.md": "# a\n" });
  for (const title of ["tide ".repeat(70), "潮".repeat(350)]) {
    assert.equal((await app.post("/system/pages/new", { title })).status, 303);
    assert.ok(listPages(await home.runtime()).some((page) => page.title === title.trim()));
  }
  const reasons = { ".hidden": /dot/, "ajax/x": /handlers/, ["x".repeat(254)]: /too long/ };
  for (const [id, reason] of Object.entries(reasons)) {
    const answers = [
      await app.post("/system/pages/new", { title: "T", id }),
      await app.post("/system/pages/rename", { id: "a", to: id }),
      await app.post(`/app/${id}/edit`, { instruction: "# T" }),
    ];
    for (const answer of answers) {
      assert.equal(answer.status, 400);
      assert.match(await answer.text(), reason);
    }
  }
});

Deno.test("only images are served from beside a page, and none can run a script", async () => {
  await using home = new Home();
  const files = { "n/a.svg": "<svg/>", "ajax/a.png": "secret", "n/logo.png": "HTML: a page" };
  await using app = await openPages(home, { ...files, "n/b.md": "![](a.svg)" });
  Deno.symlinkSync(home.write("private.png", "secret"), home.at("DD/dashboards/n/link.png"));
  assert.match(await app.body("n/b"), /src="\/app\/n\/a\.svg"/);
  const image = await app.request("/app/n/a.svg");
  assert.match(image.headers.get("Content-Security-Policy")!, /sandbox/);
  assert.equal(await image.text(), "<svg/>");
  for (const name of ["ajax/a.png", "n/link.png"]) {
    assert.doesNotMatch(await app.text(`/app/${name}`), /secret/);
  }
  assert.equal(await app.body("n/logo.png"), "a page");
  const body = new FormData();
  body.set("image", new File(["x"], "a.html"));
  const refused = await app.request("/system/pages/image?id=n/b", { method: "POST", body });
  assert.match(await refused.text(), /a\.html is not an image/);
});

Deno.test("the Start page names nothing that a new install lacks", async () => {
  await using home = new Home();
  await using app = await openPages(home);
  await app.post("/system/pages/new", { title: "Start", starter: "start" });
  const html = await app.body("start");
  assert.match(html, /housekeeper: /);
  assert.doesNotMatch(html, /There is no|runtime-error/);
});

Deno.test("no run of saves pushes out a much longer text, and no autosave a version", async () => {
  await using home = new Home();
  const long = `# Long\n\n${"text ".repeat(40).trim()}\n`;
  await using app = await openPages(home, { "a.md": long });
  const save = async (fields) => (await (await app.post("/app/a/edit", fields)).json()).base;
  let editor_base = "";
  for (let count = 10; count < 35; count++) editor_base = await save({ instruction: `s${count}` });
  for (let count = 10; count < 35; count++) {
    editor_base = await save({ instruction: `d${count}`, editor_base, editor_amends: "1" });
  }
  const kept = pageHistory(await home.runtime(), "a")!.versions.map(versionText);
  assert.deepEqual([kept.length, kept[0], kept[20], kept[40]], [41, "d33\n", "s33\n", long]);
});

testWith(["perl"], "a Perl handler's error names the editor's line", async () => {
  await using home = new Home();
  const code = "Ajax jvar => 'a.b', file => 'ebb', code => q{\nprint 'so far';\ndie 'dry';\n};";
  await using app = await openPages(home, { a: `HTML: x\n---\nCODE1: ${code}` });
  await app.body("a");
  assert.match(await app.text("/ajax/ebb"), /Line 5 in the editor, \/app\/a\/edit#L5:\n {2}die/);
});
