import assert from "node:assert/strict";
import { renderTemplate, TemplateError } from "../../../core/templates/render.ts";
import { join } from "../../../runtime/path.ts";
import { runProgram } from "../../../runtime/programs/run.ts";
import { openApp } from "../../support/app.ts";
import { FIXTURES, Home, ROOT } from "../../support/home.ts";
import { testUnlessMissing } from "../../support/needs.ts";
import { pageText, readDocument } from "../pages/code/support.ts";

const folder = join(FIXTURES, "templates");

const variables = {
  title: "Harbour",
  markup: `<a href="x">it's & \\</a>`,
  accent: "café ☕ 🚢",
  zero: 0,
  yes: true,
  no: false,
  nil: null,
  nums: [3, 10, 2],
  words: ["cod", "Bass", "ayu", "cod"],
  grid: [[1, 2], [3]],
  scores: { cy: 9, ann: 30, bo: 100 },
  user: { "name": "Kit", "tags": ["a", "b"], "_secret": 1, "two words": 2 },
  boats: [
    { name: "tern", crew: 10, year: 2 },
    { name: "Wren", crew: 9, year: 5 },
    { name: "auk", crew: 10, year: 1 },
  ],
};

function perl(args, input = "") {
  return runProgram({ argv: ["perl", ...args], cwd: ROOT, env: Deno.env.toObject(), input });
}

async function ours(source) {
  try {
    return await renderTemplate(source, { variables, includeFolders: [folder] });
  } catch (error) {
    assert.ok(error instanceof TemplateError, source);
    return null;
  }
}

const probe = await perl(["-MTemplate", "-e1"]).catch(() => null);
const missing = probe?.code === 0 ? [] : ["libtemplate-perl"];

testUnlessMissing(missing, "templates render, or fail, as in Template Toolkit", async () => {
  // One template a line, in which ⏎ stands for a line break.
  const lines = Deno.readTextFileSync(join(folder, "cases.txt")).trimEnd().split("\n");
  const templates = lines.map((line) => line.replaceAll("⏎", "\n"));
  const request = JSON.stringify({ templates, variables, folder });
  const { code, stdout, stderr } = await perl(["tests/core/templates/toolkit.pl"], request);
  assert.equal(code, 0, stderr);
  const expected = JSON.parse(stdout);
  const differences = [];
  for (const [index, source] of templates.entries()) {
    const actual = await ours(source);
    if (actual !== expected[index]) differences.push({ source, actual, real: expected[index] });
  }
  assert.deepEqual(differences, []);
  assert.ok(expected.filter((output) => output !== null).length > 90);
});

testUnlessMissing(missing, "a page that only loads Template Toolkit gets no notice", async () => {
  await using home = new Home();
  home.write("DD/dashboards/sample", pageText("perl", ["require Template::Stash; ()"], "@@a@@"));
  await using app = await openApp(home);
  const { errors, marked } = readDocument(await (await app.request("/app/sample")).text());
  assert.deepEqual([errors, marked], [[], ["a"]]);
});
