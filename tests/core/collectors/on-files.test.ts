import assert from "node:assert/strict";
import { CheckoutWatch } from "../../../core/collectors/on-files.ts";
import { Home } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";
import { eventually } from "../../support/wait.ts";

/** `work` is the run. `settle` polls until nothing more happens, and gives the number of runs. */
async function watching(home, work = (_run) => {}) {
  home.write("shop/.gitignore", "*.log\nbuild/\n");
  const root = await makeProject(home, "shop");
  let runs = 0;
  const watch = new CheckoutWatch(root, home.env, () => Promise.resolve(work(++runs)));
  watch.follow([{ collector: { name: "tests" } }]);
  return async function settle() {
    const before = runs;
    for (let poll = 0; poll < 10; poll++) await watch.poll();
    return runs - before;
  };
}

Deno.test("an edit, a new file and a removed one each cause a run; an ignored one none", async () => {
  await using home = new Home();
  const settle = await watching(home);
  assert.equal(await settle(), 1);
  home.write("shop/README.md", "Edited");
  assert.equal(await settle(), 1);
  home.write("shop/debug.log", "x");
  home.write("shop/build/app.js", "x");
  Deno.mkdirSync(home.at("shop/src"));
  assert.equal(await settle(), 0);
  home.write("shop/src/new.js", "x");
  assert.equal(await settle(), 1);
  Deno.removeSync(home.at("shop/src/new.js"));
  assert.equal(await settle(), 1);
});

Deno.test("what a run writes causes no loop, and an edit during a run is not missed", async () => {
  await using home = new Home();
  let alsoEdits = false;
  const settle = await watching(home, (run) => {
    home.write("shop/coverage.txt", "x".repeat(run));
    home.write(`shop/report-${run}.xml`, "x");
    if (alsoEdits) home.write("shop/README.md", "Typed meanwhile");
    alsoEdits = false;
  });
  assert.ok(await settle() <= 3);
  assert.equal(await settle(), 0);
  home.write("shop/README.md", "Edited");
  assert.equal(await settle(), 1);
  home.write("shop/README.md", "Edited again");
  alsoEdits = true;
  assert.equal(await settle(), 2);
});

Deno.test("--project --on-files keeps each project's own tests in its own prompt", async () => {
  await using home = new Home();
  const add = ["collector", "add", "tests", "--project", "--on-files", "--command", "test -f pass"];
  home.write("shop/pass", "");
  home.write("shop/src/app.js", "");
  for (const cwd of ["shop", "blog"]) {
    await makeProject(home, cwd);
    assert.match(await home.output(add, { cwd }), /Start it with: dashboard serve/);
  }
  assert.ok(!home.read("shop/.developer-dashboard.json").includes(home.at()));
  const prompt = (cwd) => home.output(["ps1", "--mode", "indicators"], { cwd });
  const shows = (cwd, glyph) =>
    eventually(`${cwd} shows ${glyph}`, async () => (await prompt(cwd)).includes(`${glyph}tests`));
  await shows("shop", "🚨");
  await home.serve([], { cwd: "shop" });
  await shows("shop/src", "✅");
  home.write("blog/pass", "");
  await shows("blog", "✅");
  Deno.removeSync(home.at("shop/pass"));
  await shows("shop", "🚨");
  assert.match(await prompt("blog"), /✅/);
  assert.doesNotMatch(await prompt("."), /tests/);
  assert.match((await home.run(add)).stderr, /git checkout/);
});
