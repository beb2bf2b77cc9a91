import assert from "node:assert/strict";
import { pageHistory, versionText } from "../../../core/pages/history.ts";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { slowTest } from "../../support/needs.ts";
import { openPages } from "./scene.ts";

const FOLDER = "DD/dashboards";

/** "Причал" in Windows-1251. */
const CYRILLIC = Uint8Array.from("HTML: \xcf\xf0\xe8\xf7\xe0\xeb\n", (it) => it.charCodeAt(0));

Deno.test("the commands rename, delete and restore a page, with its history", async () => {
  await using home = new Home();
  home.write(`${FOLDER}/notes.md`, "# One\n");
  const saved = await home.run(["page", "save", "notes"], { input: "# Two\n" });
  assert.match(saved.stderr, /dashboard page restore notes/);
  await home.output(["page", "rename", "notes", "team/log"]);
  assert.match(await home.output(["page", "history", "team/log", "1"]), /^-# One\n\+# Two$/m);
  await home.output(["page", "delete", "team/log"]);
  assert.equal(exists(home.at(`${FOLDER}/team`)), false);
  await home.output(["page", "restore", "team/log"]);
  assert.equal(home.read(`${FOLDER}/team/log.md`), "# Two\n");
});

Deno.test("page edit starts a note in EDITOR, and names the line of an error", async () => {
  await using home = new Home();
  const EDITOR = home.writeExecutable("editor", `#!/bin/sh\nprintf '# A\\n\\n[%% IF %%]' >"$1"\n`);
  const { stderr } = await home.run(["page", "edit", "notes"], { env: { EDITOR } });
  assert.match(stderr, /notes\.md:3: /);
});

Deno.test("a rename never overwrites, and takes BOOKMARK along", async () => {
  await using home = new Home();
  await using app = await openPages(home, { a: "BOOKMARK: a\n---\nHTML: a\n", "b.md": "# b" });
  for (const to of ["b", "system-status", "../out", "c/edit"]) {
    assert.equal((await app.post("/system/pages/rename", { id: "a", to })).status, 400, to);
  }
  assert.equal(home.read(`${FOLDER}/b.md`), "# b");
  assert.equal((await app.post("/system/pages/rename", { id: "a", to: "c" })).status, 303);
  assert.equal(home.read(`${FOLDER}/c`), "BOOKMARK: c\n---\nHTML: a\n");
});

Deno.test("restore alone undoes the last save, and then itself", async () => {
  await using home = new Home();
  await using app = await openPages(home, { "a.md": "one\n" });
  await app.post("/app/a/edit", { instruction: "two" });
  for (const text of ["one\n", "two\n"]) {
    await app.post("/system/pages/restore", { id: "a" });
    assert.equal(home.read(`${FOLDER}/a.md`), text);
  }
});

Deno.test("two tabs on one page lose neither's text", async () => {
  await using home = new Home();
  await using app = await openPages(home, { "a.md": "first\n" });
  const [, editor_base] = /name="editor_base" value="(\w+)"/.exec(await app.text("/app/a/edit"))!;
  await app.post("/app/a/edit", { editor_base, instruction: "left" });
  const held = await app.post("/app/a/edit", { editor_base, instruction: "right" });
  assert.equal(held.status, 409);
  assert.match((await held.json()).conflictHtml, /-left[^]*\+right/);
  await app.post("/app/a/edit", { editor_base, instruction: "right", editor_overwrite: "1" });
  const { current, versions } = pageHistory(await home.runtime(), "a")!;
  assert.deepEqual([current, ...versions.map(versionText)], ["right\n", "left\n", "first\n"]);
});

slowTest("every starter renders with no error, and takes no id twice", async () => {
  await using home = new Home();
  await using app = await openPages(home);
  for (const starter of ["note", "start", "code", "form"]) {
    const fields = { title: `<${starter}> *[% 1 %]*`, id: starter, starter };
    assert.equal((await app.post("/system/pages/new", fields)).status, 303);
    const html = await app.body(starter);
    assert.ok(html.includes(`&lt;${starter}&gt; *[% 1 %]*</h1>`), html);
    assert.doesNotMatch(html, /runtime-error/);
    assert.equal((await app.post("/system/pages/new", fields)).status, 400);
  }
});

Deno.test("the editor gives each problem its line in the whole text", async () => {
  await using home = new Home();
  await using app = await openPages(home);
  const instruction = [
    "LANG: ts\n---",
    'HTML: <p>\n[% IF %]\n<script src="https://cdn.test/a.js"></script>\n---',
    "CODE1: const a = 1;\nconst = 2;",
  ].join("\n");
  const { problems } = await (await app.post("/app/a/edit", { instruction })).json();
  assert.deepEqual(problems.map(({ line }: { line: number }) => line), [4, 8, 5]);
  assert.match(problems[2].message, /"https:\/\/cdn\.test" to web\.allow_origins/);
});

Deno.test("a page in another code page is reported, and no save garbles it", async () => {
  await using home = new Home();
  await using app = await openPages(home, { pier: CYRILLIC });
  assert.match(await app.body("pier"), /Cannot read .*pier at line 1/);
  const edited = `${await app.text("/app/pier/source")} more`;
  assert.equal((await app.post("/app/pier/edit", { instruction: edited })).status, 400);
  await app.post("/system/pages/delete", { id: "pier" });
  await app.post("/system/pages/restore", { id: "pier" });
  assert.deepEqual(Deno.readFileSync(home.at(`${FOLDER}/pier`)), CYRILLIC);
  await home.output(["page", "save", "pier", "--encoding", "windows-1251"], { input: CYRILLIC });
  assert.equal(await app.body("pier"), "Причал");
});
