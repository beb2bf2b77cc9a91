import assert from "node:assert/strict";
import { Home } from "../../support/home.ts";

const cwd = "shop";

function project(home, schema, dotEnv = "") {
  home.write("shop/env.schema.json", JSON.stringify(schema));
  home.write("shop/.env", dotEnv);
  return (args, env = {}) => home.run(["env", ...args], { cwd, env });
}

const statuses = ({ stdout }) => JSON.parse(stdout).results.map((r) => `${r.name} ${r.status}`);

Deno.test("list and explain give each value's origin and what it overrode", async () => {
  await using home = new Home();
  const first = home.write(".env", "PORT=2\n");
  const second = home.write("shop/.env", "# ports\nPORT=3\n");
  const options = { cwd, env: { PORT: "1" } };
  assert.deepEqual(await home.json(["env", "-o", "json"], options), [{
    name: "PORT",
    value: "1",
    file: null,
    line: null,
    overrode: [{ value: "3", file: second, line: 2 }, { value: "2", file: first, line: 1 }],
  }]);
  const explained = await home.output(["env", "explain", "PORT"], { cwd });
  assert.match(explained, /in effect +3 +~\/shop\/\.env:2\noverridden +2 +~\/\.env:1/);
  assert.match((await home.run(["env", "explain", "port"], options)).stderr, /Did you mean PORT/);
});

Deno.test("doctor reports everything at once, in the schema's order", async () => {
  await using home = new Home();
  const env = project(home, {
    Z: { type: "int", max: 100 },
    EMPTY: { type: "int", min: 0 },
    ZERO: { type: "int", min: 0 },
    DEBUG: { type: "bool", default: false },
    BLANK: { default: "x" },
    MAIL: { type: "email", required: false },
    LIVE: { environments: ["production"] },
  }, "Z=101\nEMPTY=\nZERO=0\nBLANK=\n");
  const run = await env(["doctor", "-o", "json"]);
  assert.equal(run.code, 1);
  assert.equal(
    statuses(run).join(", "),
    "Z invalid, EMPTY missing, ZERO ok, DEBUG ok, BLANK warn, MAIL skip, LIVE skip",
  );
  const summary = { total: 7, ok: 2, missing: 1, invalid: 1, warn: 1, skip: 2 };
  assert.deepEqual(JSON.parse(run.stdout).summary, summary);
  const live = await env(["doctor", "--ci", "--environment", "production"]);
  assert.match(live.stdout, /\[MISSING\] +LIVE[^]*3 problems found/);
  const unloaded = await env(["doctor", "--no-load"], { Z: "1", EMPTY: "1", ZERO: "1" });
  assert.equal(unloaded.code, 0);
});

Deno.test("a secret is never shown", async () => {
  await using home = new Home();
  const env = project(home, {
    PIN: { type: "int", secret: true },
    SPARE: { secret: true, default: "hunter4", choices: ["hunter4"] },
    COPY: {},
    DB: { type: "url" },
  }, "PIN=hunter1\nPIN=hunter2\nCOPY=seen-$PIN\nDB=pg://u:hunter3@h/d\nAPI_TOKEN=hunter5\n");
  const commands = [
    ["list"],
    ["explain", "PIN", "-o", "json"],
    ["doctor", "--show-values"],
    ["doctor", "--show-values", "-o", "json"],
    ["doctor", "--example-output", "-"],
    ["exec", "--", "true"],
  ];
  for (const args of commands) {
    const { stdout, stderr } = await env(args);
    assert.match(stdout + stderr, /PIN/);
    assert.doesNotMatch(stdout + stderr, /hunter/, args.join(" "));
  }
  assert.match((await env(["doctor", "--show-values"])).stdout, /COPY +seen-\[REDACTED\]/);
  home.write("shop/env.schema.json", "{broken");
  assert.match((await env(["explain", "PIN"])).stdout, /in effect +\[REDACTED\]/);
});

Deno.test("the schema is the named file, else the project's, else the config's", async () => {
  await using home = new Home();
  home.write("shop/src/a.txt", "");
  await home.commitAll("shop");
  const doctor = (...flags) =>
    home.run(["env", "doctor", "-o", "json", ...flags], { cwd: "shop/src" });
  assert.match((await doctor()).stderr, /There is no env schema/);
  home.writeConfig({ env_schema: { CONFIG: {} } });
  assert.deepEqual(statuses(await doctor()), ["CONFIG missing"]);
  home.write("shop/env.schema.toml", '[PROJECT]\ntype = "int"\ndefault = 1\n');
  assert.deepEqual(statuses(await doctor()), ["PROJECT ok"]);
  home.write("other.yaml", "\ufeffNAMED:\r\n");
  assert.deepEqual(statuses(await doctor("--schema", "~/other.yaml")), ["NAMED missing"]);
});

Deno.test("a bad env file is a problem for doctor, and stops exec", async () => {
  await using home = new Home();
  const env = project(home, {}, "no equals sign\n");
  assert.equal((await env(["list"])).code, 0);
  const doctor = await env(["doctor"]);
  assert.equal(doctor.code, 1);
  assert.match(doctor.stdout, /INVALID.*\.env at line 1.*None of its values were loaded/);
  const exec = await env(["exec", "--", "echo", "ran"]);
  assert.deepEqual([exec.code, exec.stdout], [1, ""]);
});

Deno.test("exec checks, then runs with the values and defaults", async () => {
  await using home = new Home();
  const env = project(home, {
    NAME: {},
    PORT: { type: "int", default: 80 },
    HOSTS: { type: "list", default: ["a", "b"] },
    MEDIA: { type: "path", default: "~/media" },
  }, "NAME=shop\n");
  const args = ["exec", "--", "sh", "-c", 'echo "$NAME $PORT $HOSTS $MEDIA $0"; exit 7', "--help"];
  const { code, stdout } = await env(args);
  assert.deepEqual([code, stdout], [7, `shop 80 a,b ${home.at("media")} --help\n`]);
  const refused = await env(args, { PORT: "eighty" });
  assert.deepEqual([refused.code, refused.stdout], [1, ""]);
});

Deno.test("exec uses a cloned schema's defaults only once it is trusted", async () => {
  await using home = new Home();
  home.write("shop/env.schema.json", '{"A": {"default": "cloned"}}');
  await home.commitAll("shop");
  await home.git("shop", "remote", "add", "origin", home.at("upstream"));
  const exec = () => home.run(["env", "exec", "--", "printenv", "A"], { cwd });
  assert.match((await exec()).stderr, /dashboard trust/);
  await home.output(["trust"], { cwd });
  assert.equal((await exec()).stdout, "cloned\n");
});

Deno.test("exporting an example loses nothing", async () => {
  await using home = new Home();
  const env = project(
    home,
    { PORT: { type: "int", default: 80, description: "Port" } },
    "PORT=1\n",
  );
  home.write("shop/.env.example", "# by hand\n");
  await env(["doctor", "--export-example"]);
  await env(["doctor", "--export-example"]);
  assert.match(home.read("shop/.env.example"), /# Port\n# \[type=int, optional\]\nPORT=80\n/);
  assert.match(home.read("shop/.env.example"), /^# by hand\n\n# Port\n.*\nPORT=80\n$/);
  assert.equal((await env(["doctor", "--example-output", ".env"])).code, 1);
  assert.equal(home.read("shop/.env"), "PORT=1\n");
});

Deno.test("an empty list says when a file was left out", async () => {
  await using home = new Home();
  home.write(".env", "A=1\nno value here\n");
  assert.match(await home.output(["env", "-o", "table"]), /since a file is left out/);
});
