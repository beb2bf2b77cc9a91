import assert from "node:assert/strict";
import { allowedFile, digestOf } from "../../../core/shell-env/approvals.ts";
import { shellChanges } from "../../../core/shell-env/changes.ts";
import { EXPORTS_VARIABLE } from "../../../runtime/env/inherited.ts";
import { loadRuntime } from "../../../runtime/load.ts";
import { Home } from "../../support/home.ts";

Deno.test("a shell gets allowed files only, by path and content, and can undo them", async () => {
  await using home = new Home();
  const env = { ...home.env, LIST: "start", [EXPORTS_VARIABLE]: "{ damaged" };
  const enter = async (folder: string) => {
    const runtime = await loadRuntime({ cwd: home.at(folder), callerEnv: env, passive: true });
    const outcome = await shellChanges(runtime);
    for (const { name, value } of [...outcome.changes, ...outcome.record]) {
      if (value === undefined) delete env[name];
      else env[name] = value;
    }
    return outcome;
  };
  const text = `LIST=$LIST:more\nTOKEN=hunter2\nPS1=x\nHUGE=${"x".repeat(70_000)}\n`;
  const [file, copy] = ["app/.env", "copy/.env"].map((path) => home.write(path, text));
  home.write(allowedFile(home.path), `// by hand\n{"files": {"${file}": "${digestOf(file)}"}}`);

  assert.deepEqual((await enter("copy")).notAllowed, [copy]);
  assert.deepEqual((await enter("app")).refused, ["PS1", "HUGE"]);
  assert.equal(env.LIST, "start:more");
  assert.ok(!env[EXPORTS_VARIABLE].includes("hunter2"));
  assert.deepEqual((await enter("app")).changes, []);
  assert.equal((await loadRuntime({ cwd: home.at("app"), callerEnv: env })).env.LIST, "start:more");

  env.TOKEN = "mine";
  assert.deepEqual((await enter("app")).changes, []);
  home.write(file, `${text}\n`);
  assert.deepEqual((await enter("app")).notAllowed, [file]);
  assert.deepEqual(env, { ...home.env, LIST: "start", TOKEN: "mine" });
});
