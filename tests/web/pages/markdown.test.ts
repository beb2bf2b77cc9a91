import assert from "node:assert/strict";
import { untrustedMarkdownToHtml } from "../../../core/pages/markdown/untrusted.ts";
import { listPages } from "../../../core/pages/store.ts";
import { Home } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";
import { openPages } from "./scene.ts";

const GITHUB = "| a |\n| - |\n| [% 1 + 1 %] |\n\n- [x] done\n\n```js\nconst a = '<b>';\n```";

Deno.test("a MARKDOWN section has templates, tables, tasks and coloured code", async () => {
  await using home = new Home();
  await using app = await openPages(home, { note: `TITLE: Note\n---\nMARKDOWN: ${GITHUB}` });
  const html = await app.body("note");
  assert.match(html, /<td>2<\/td>/);
  assert.match(html, /<input type="checkbox" disabled checked> done/);
  assert.match(html, /<span class="hljs-keyword">const<\/span>.*&lt;b&gt;/);
});

Deno.test("a .md file is a page, in which --- is a rule", async () => {
  await using home = new Home();
  await using app = await openPages(home, {
    "headed.md": "```\n# not this\n```\n\n# The *tides*\n\n---\n\nTITLE: text\n",
    "matter.md": "\ufeff---\r\ntitle: 'It''s: here'\r\n---\r\n# Other\r\n",
    "older.md": "TITLE: In sections\n---\nHTML: <i>as before</i>",
  });
  const titles = listPages(await home.runtime()).filter(({ provider }) => !provider);
  assert.deepEqual(titles.map(({ id, title }) => [id, title]), [
    ["headed", "The tides"],
    ["matter", "It's: here"],
    ["older.md", "In sections"],
  ]);
  assert.match(await app.body("headed"), /<hr>\s*<p>TITLE: text/);
  assert.equal(await app.body("matter"), '<h1 id="other">Other</h1>\n');
  assert.equal(await app.body("older.md"), "<i>as before</i>");
});

Deno.test("in Markdown, a value from the request is neither markup nor a link", async () => {
  await using home = new Home();
  await using app = await openPages(home, {
    "echo.md": "[% q %]",
    "link.md": "[go]([% q %]) [find](/app/find?q=[% q %])",
    "fence.md": "``` template\n[% q %]\n```",
  });
  const values = ["**b**", "[a](/b)", "https://a.test/", "<a@b.test>", "# h\n\n- i", "![a](/b)"];
  for (const value of values) {
    const html = await app.body(`echo?q=${encodeURIComponent(value)}`);
    assert.equal(html, `<p>${value.replace("<", "&lt;").replace(">", "&gt;")}</p>\n`);
  }
  assert.equal(
    await app.body("link?q=https://a.test/%26x"),
    '<p><a>go</a> <a href="/app/find?q=https%3A%2F%2Fa.test%2F%26x">find</a></p>\n',
  );
  assert.match(await app.body("fence?q=%0A```%0A<b>"), /<code>\n```\n&lt;b&gt;\n<\/code>/);
});

Deno.test("only Markdown and pages with a THEME get our look", async () => {
  await using home = new Home();
  await using app = await openPages(home, {
    old: "HTML: a",
    themed: "THEME: dark\n---\nHTML: a",
    "note.md": "a",
    "bare.md": "---\ntheme: none\n---\na",
  });
  const schemeOf = async (id: string) => {
    return /name="color-scheme" content="(.*?)"/.exec(await app.text(`/app/${id}`))?.[1];
  };
  const schemes = await Promise.all(["old", "themed", "note", "bare"].map(schemeOf));
  assert.deepEqual(schemes, [undefined, "dark", "light dark", undefined]);
});

Deno.test("untrusted Markdown runs no template or script, and fetches nothing", async () => {
  const html = await untrustedMarkdownToHtml([
    "# Shop [% 1 + 1 %]",
    "![build](https://ci.test/badge.svg) <img src=/ajax/x onerror=alert(1)>",
    '<script>alert(1)</script><iframe src="/"></iframe><style>@import "//a.test"</style>',
    '<a href="javascript:alert(1)">a</a> [b](/logout) [c](https://docs.test/)',
    '<p style="background: url(//a.test)" hx-get="/ajax/x" id="readme">d</p>',
  ].join("\n\n"));
  assert.match(html, /Shop \[% 1 \+ 1 %\]/);
  assert.doesNotMatch(html, /<(img|script|iframe|style)|alert|ajax|logout|a\.test|ci\.test/);
  assert.deepEqual(html.match(/href="[^"]*"/g), ['href="https://docs.test/"']);
});

Deno.test("a project's view shows its README, unless that links out of it", async () => {
  await using home = new Home();
  const path = await makeProject(home, "projects/shop");
  await using app = await openPages(home);
  const view = () => app.text(`/system/parts/project-listings?${new URLSearchParams({ path })}`);
  home.write("projects/shop/README.md", "Sells **rope**.");
  assert.match(await view(), /Sells <strong>rope<\/strong>/);
  Deno.removeSync(home.at("projects/shop/README.md"));
  Deno.symlinkSync(home.write("private", "my diary"), home.at("projects/shop/README.md"));
  assert.doesNotMatch(await view(), /my diary/);
});

Deno.test("search finds a page by its text, and offers a new page", async () => {
  await using home = new Home();
  await using app = await openPages(home, {
    "log.md": "# Log\n\nThe **bilge** pump failed.",
    styled: 'HTML: <p class="bilge">Nothing</p>',
  });
  const found = await app.text("/system/parts/search?q=bilge+pump");
  assert.match(found, /href="\/app\/log"[^]*The bilge pump failed/);
  assert.doesNotMatch(await app.text("/system/parts/search?q=bilge"), /app\/styled/);
  assert.match(await app.text("/system/parts/search?q=new+page"), /href="\/system\/pages\/new"/);
});

Deno.test("a nav folder shows on the first request after it is made", async () => {
  await using home = new Home();
  await using app = await openPages(home, { note: "HTML: a" });
  // An old time, so that the change below cannot fall in the same tick of the clock.
  Deno.utimeSync(home.at("DD/dashboards"), 0, 0);
  assert.doesNotMatch(await app.text("/app/note"), /ahoy/);
  home.write("DD/dashboards/nav/a.tt", "<b>ahoy</b>");
  assert.match(await app.text("/app/note"), /<b>ahoy<\/b>/);
});
