import assert from "node:assert/strict";
import { listSetupSteps } from "../../../core/setup/steps.ts";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { standIn, writeProject } from "../../support/project.ts";

const PACKAGE = { scripts: { dev: "x" }, dependencies: { x: "1" } };

function homeWith(files, ...programs) {
  const home = new Home();
  writeProject(home, files);
  for (const name of programs) standIn(home, name, "echo v22.0.0");
  return home;
}

async function stepsOf(home, cwd = "app") {
  const runtime = await home.runtime(cwd);
  const steps = await listSetupSteps({ ...runtime, env: { ...runtime.env, PATH: home.bin } });
  return steps.map(({ kind, problem, fix, action }) => `${kind}: ${action ? fix : problem}`);
}

Deno.test("set-up names tools, versions, variables and dependencies", async () => {
  const files = { "package.json": PACKAGE, "pnpm-lock.yaml": "", ".nvmrc": "20" };
  await using home = homeWith({ ...files, ".env.example": "A=1\nB=", ".env": "A=2" }, "node");
  assert.deepEqual(await stepsOf(home), [
    "tool: package.json needs pnpm, which is not on PATH.",
    `version: .nvmrc wants Node 20, but ${home.bin}/node is 22.0.0.`,
    "variables: .env lacks B, which .env.example has.",
    "dependencies: The dependencies in pnpm-lock.yaml are not installed.",
  ]);
});

Deno.test("a workspace is installed at its root, and again when its lock file is newer", async () => {
  const root = { "package.json": { workspaces: ["apps/*"] }, "package-lock.json": "{}" };
  await using home = homeWith({ ...root, "apps/a/package.json": PACKAGE }, "node", "npm");
  assert.deepEqual(await stepsOf(home, "app/apps/a"), [
    "dependencies: cd ../.. && npm install --no-save",
  ]);
  const trace = home.write("app/node_modules/.package-lock.json", "");
  assert.deepEqual(await stepsOf(home), []);
  Deno.utimeSync(trace, 0, 0);
  assert.deepEqual(await stepsOf(home), ["dependencies: npm install --no-save"]);
});

Deno.test("pip installs into a venv of the project's own", async () => {
  const wanted = 'Flask-Login>=1\nwin; sys_platform == "win32"';
  await using home = homeWith({ "requirements.txt": wanted }, "python3");
  const install = ".venv/bin/python -m pip install -r requirements.txt";
  assert.deepEqual(await stepsOf(home), [`dependencies: python3 -m venv .venv && ${install}`]);
  home.write("app/.venv/pyvenv.cfg", "");
  home.write("app/.venv/lib/python3.12/site-packages/pip-1.dist-info/RECORD", "");
  assert.deepEqual(await stepsOf(home), [`dependencies: ${install}`]);
  home.write("app/.venv/lib/python3.12/site-packages/flask_login-1.dist-info/RECORD", "");
  assert.deepEqual(await stepsOf(home), []);
});

Deno.test("setup changes nothing unasked, and a failed up and doctor name the same causes", async () => {
  await using home = homeWith({ "package.json": PACKAGE, ".env.example": "A=1\n" }, "node");
  standIn(home, "npm", '[ "$1" = install ] && mkdir node_modules');
  const run = (...args) => home.run(args, { cwd: "app" });
  const causes = /There is no .env[^]*in package.json are not installed/;
  const listed = await run("setup");
  assert.deepEqual([listed.code, exists(home.at("app/.env"))], [1, false]);
  assert.match(listed.stdout, causes);
  assert.match((await run("up")).stderr, causes);
  assert.match((await run("doctor")).stdout, causes);
  assert.equal((await run("setup", "--yes")).code, 0);
  assert.equal(home.read("app/.env"), "A=1\n");
  assert.equal(Deno.statSync(home.at("app/.env")).mode & 0o777, 0o600);
  home.write("app/.env", "A=mine");
  assert.deepEqual(await home.json(["setup", "--yes", "-o", "json"], { cwd: "app" }), []);
  assert.equal(home.read("app/.env"), "A=mine");
});
