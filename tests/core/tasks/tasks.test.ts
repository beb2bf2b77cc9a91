import assert from "node:assert/strict";
import { listTasks, taskProgram } from "../../../core/tasks/tasks.ts";
import { writeProcessPorts } from "../../../runtime/state/ports.ts";
import { Home } from "../../support/home.ts";
import { standIn, writeProject } from "../../support/project.ts";

const MAKEFILE = `A := b:c
.PHONY: test
include more.mk
%.o: %.c
out/file: x
test lint: ## two at once
\ttrue
db\\:seed:
define TEXT
not: this
endef`;

Deno.test("tasks are listed from every tool's file, the nearest folder's first", async () => {
  await using home = new Home();
  writeProject(home, {
    Makefile: MAKEFILE,
    "more.mk": "extra:",
    justfile: "_hidden:\n  x\n[private]\nmine:\n  x\nfmt *files: mine\n  x",
    "Taskfile.yml": "tasks:\n  a: x\n  b: { internal: true }",
    "composer.json": { scripts: { "post-install-cmd": "x", stan: "x" } },
    "web/package.json": { scripts: { test: "x" } },
  });
  const tasks = await listTasks(await home.runtime("app/web"));
  assert.deepEqual(tasks[0], { name: "test", command: "npm run test", source: "package.json" });
  assert.deepEqual(tasks.slice(1).map(({ command }) => command), [
    ...["test", "lint", "db:seed", "extra"].map((name) => `make ${name}`),
    "just fmt",
    "task a",
    "composer run stan",
  ]);
  home.write("app/Taskfile.yml", "tasks: [");
  const errors = [];
  const rest = await listTasks(await home.runtime("app"), (error) => errors.push(error.message));
  assert.equal(rest.length, 6);
  assert.match(errors.join(), /Taskfile.yml at line/);
});

Deno.test("a test gets the ports and nothing from .env; other tasks get both", async () => {
  await using home = new Home();
  standIn(home, "npm");
  writeProject(home, {
    "package.json": { scripts: { migrate: "x", test: "x", all: "npm run go", go: "vitest" } },
    ".env": "URL=dev:${DB_PORT}\nMODE=shared",
    ".env.local": "MODE=mine",
  });
  writeProcessPorts(await home.runtime("app"), home.at("app"), [{
    name: "db",
    chosen: 1,
    port: 1,
  }]);
  const envOf = async (name) => {
    const { env } = await taskProgram(await home.runtime("app"), name);
    return [env.DB_PORT, env.URL, env.MODE];
  };
  assert.deepEqual(await envOf("migrate"), ["1", "dev:1", undefined]);
  assert.deepEqual(await envOf("test"), ["1", undefined, undefined]);
  assert.deepEqual(await envOf("all"), ["1", undefined, undefined]);
  await assert.rejects(envOf("tset"), /no task "tset"[^]*Did you mean "test"/);
});

Deno.test("run hands a task its arguments, and ends with its status", async () => {
  await using home = new Home();
  standIn(home, "npm", "exit 7");
  standIn(home, "make");
  writeProject(home, { "package.json": { scripts: { test: "x" } }, Makefile: "test:" });
  const run = (...args) => home.run(["run", ...args], { cwd: "app" });
  assert.equal((await run("test")).code, 0);
  assert.equal((await run("test", "--from", "package.json", "--", "--help", "-o")).code, 7);
  assert.equal(home.read("calls"), "make test\nnpm run test -- --help -o\n");
});
