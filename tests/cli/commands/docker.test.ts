// No Docker engine takes part: `docker` is a script that shows how it was called.
import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { fakeTool } from "../../skills/support.ts";
import { Home } from "../../support/home.ts";

const PROJECT = "shop/.developer-dashboard";

const plan = (home, words, options?) =>
  home.json(["docker", "compose", "--dry-run", ...words], options);

Deno.test("files stack by kind, and later variables win", async () => {
  await using home = new Home();
  const names = ["compose.yaml", "local", "worker", "mail", "dev", "debug"];
  const files = names.map((name) => home.write(`shop/${name}`, ""));
  home.writeConfig({
    docker: {
      files: ["absent", "compose.yaml"],
      project_overlays: ["${WHICH:-local}"],
      env: { LEVEL: "base", PORT: 80 },
      services: { worker: { files: ["~/shop/worker"] } },
      addons: { mail: { files: ["mail"], modes: ["debug"], env: { LEVEL: "addon" } } },
      modes: { dev: { files: ["dev"], env: { LEVEL: "mode" } }, debug: { files: ["debug"] } },
    },
  });
  const result = await plan(home, ["--project", "shop", "up", "--addon=mail", "--mode", "dev"]);
  assert.deepEqual(result.files, files);
  assert.deepEqual(result.layers.map(({ name }) => name), result.precedence);
  assert.deepEqual(result.env, { DDDC: home.at("DD/config/docker"), LEVEL: "mode", PORT: "80" });
});

Deno.test("docker gets its own flags, the streams and the last word on the status", async () => {
  await using home = new Home();
  fakeTool(home, "docker", 'echo "$* in $PWD: $(cat)"; exit 5');
  const words = "--project-name x --mode odd exec --help -- --mode y --dry-run".split(" ");
  const { code, stdout, stderr } = await home.run(["docker", "compose", ...words], { input: "hi" });
  const passed = "--project-name x exec --help -- --mode y --dry-run";
  assert.deepEqual([code, stdout], [5, `compose ${passed} in ${home.path}: hi\n`]);
  assert.match(stderr, /Ignoring "odd"/);
});

Deno.test("a service gathers its folders from the layers and enabled skills", async () => {
  await using home = new Home();
  const files = [
    "DD/config/docker/db/development.compose.yml",
    "DD/skills/my-db/config/docker/db/compose.yml",
    `${PROJECT}/docker/db/compose.yml`,
  ].map((file) => home.write(file, ""));
  home.write("DD/config/docker/db/compose.yml", "");
  const envFile = home.write("DD/skills/my-db/.env", "DB_USER=till\n");
  home.write("DD/skills/idle/config/docker/web/compose.yml", "");
  home.write("DD/skills/idle/.env", "IDLE=1\n");
  home.write("DD/skills/off/config/docker/db/compose.yml", "");
  home.write("DD/skills/off/.disabled", "");
  const result = await plan(home, ["logs", "db"], { cwd: "shop" });
  assert.deepEqual([result.files, result.env_files], [files, [envFile]]);
  assert.deepEqual(result.env, {
    DB_USER: "till",
    DDDC: home.at(`${PROJECT}/config/docker`),
    my_db_DDDC: home.at("DD/skills/my-db/config/docker"),
  });
  await home.output(["docker", "disable", "db"]);
  assert.deepEqual((await plan(home, ["up", "db"])).files, []);
  assert.deepEqual((await plan(home, ["up"])).services, ["web"]);
});

Deno.test("a project enables what is disabled at home, for itself alone", async () => {
  await using home = new Home();
  const file = home.write("DD/config/docker/db/compose.yml", "");
  home.write(`${PROJECT}/docker/old/disabled.yml`, "");
  const disabled = async (cwd) =>
    (await home.json(["docker", "list", "--disabled"], { cwd })).map(({ service }) => service);
  await home.output(["docker", "disable", "db"]);
  assert.deepEqual(await disabled("shop"), ["db", "old"]);
  for (const name of ["db", "old"]) await home.output(["docker", "enable", name], { cwd: "shop" });
  assert.deepEqual([await disabled("shop"), await disabled(".")], [[], ["db"]]);
  assert.deepEqual((await plan(home, ["up"], { cwd: "shop" })).files, [file]);
});

Deno.test("docker names what is wrong with its input", async () => {
  await using home = new Home();
  const fails = async (words, message) => {
    const { code, stderr } = await home.run(["docker", ...words]);
    assert.equal(code, 1);
    assert.match(stderr, message);
  };
  await fails([], /An action is missing/);
  await fails(["disable", "../db"], /cannot be the name/);
  assert.ok(!exists(home.at("DD/config/db")));
  await fails(["compose", "--mode", "--dry-run"], /--mode needs a value/);
  await fails(["compose", "--dry-run", "--project", "absent"], /no project folder/);
  home.writeConfig({ docker: { modes: { dev: { files: "dev.yml" } } } });
  await fails(["list"], /"docker.modes.dev.files" must be a list/);
});

Deno.test("a dry run masks the secrets among its variables", async () => {
  await using home = new Home();
  home.writeConfig({ docker: { env: { DB_PASSWORD: "hunter2-hunter2", REGION: "north" } } });
  const { env } = await home.json(["docker", "compose", "--dry-run", "up"]);
  assert.partialDeepStrictEqual(env, { DB_PASSWORD: "[REDACTED]", REGION: "north" });
});
