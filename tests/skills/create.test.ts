import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { browserTest } from "../support/browser.ts";
import { Home } from "../support/home.ts";
import { install } from "./support.ts";

Deno.test("a new skill is committed, type-checks, and runs with nothing else on PATH", async () => {
  await using home = new Home();
  const { path } = await home.json(["skills", "new", "notes", "-o", "json"]);
  assert.equal(await home.git("notes", "status", "--porcelain"), "");
  const check = await home.exec([Deno.execPath(), "check", "."], { cwd: "notes" });
  assert.equal(check.code, 0, check.stderr);
  assert.equal((await install(home, `file://${path}`)).version_after, "0.1.0");
  const env = { PATH: home.bin };
  assert.equal(await home.output(["notes.hello", "you"], { env }), "Hello, you!\n");
  assert.match(home.read("DD/skills/notes/logs/hello.log"), /hello you\n$/);
  assert.match(await home.output(["collector", "run", "notes.greeting"], { env }), /Hello, world!/);
});

Deno.test("a taken or unusable name is refused", async () => {
  await using home = new Home();
  home.write("taken/file", "mine");
  assert.match((await home.run(["skills", "new", "taken"])).stderr, /already exists/);
  assert.equal(home.read("taken/file"), "mine");
  assert.match((await home.run(["skills", "new", "a b"])).stderr, /cannot be called "a b"/);
  assert.ok(!exists(home.at("a b")));
});

browserTest("a new skill's page greets by name", async ({ home, page, problems }) => {
  await home.output(["skills", "new", "notes"]);
  await install(home, "./notes");
  await page.goto(`${await home.serve()}/app/notes`);
  await page.getByRole("heading", { name: "Hello, world!" }).waitFor();
  await page.getByLabel("Your name").fill("<you>");
  await page.getByRole("button", { name: "Greet" }).click();
  await page.getByText("Hello, <you>!").waitFor();
  assert.deepEqual(problems, []);
});
