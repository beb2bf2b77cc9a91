import assert from "node:assert/strict";
import { strToU8, zipSync } from "fflate";
import { exists } from "../../../runtime/files/read.ts";
import { testWith } from "../../support/needs.ts";
import { eventually, isAlive } from "../../support/wait.ts";
import { Machine, valuesOf, warningOf } from "./machine.ts";

Deno.test("each tier adds sections", async () => {
  await using machine = new Machine();
  const namesAt = async (tier) => Object.keys((await machine.report({ tier })).sections).join(" ");
  const minimal = "system runtimes path project git";
  assert.equal(await namesAt("minimal"), minimal);
  assert.equal(await namesAt("standard"), `${minimal} venv network filesystem security container`);
  assert.equal(
    await namesAt("full"),
    `${minimal} venv packages network filesystem security container`,
  );
});

Deno.test("a probe that hangs is killed, and costs only its own row", async () => {
  await using machine = new Machine();
  machine.configure({ timeout: 10 });
  machine.script("go", `sleep 600 & echo $! > ${machine.at("pid")}; wait`);
  machine.fake("node", "v24.1.0");
  const report = await machine.report({ names: ["runtimes", "path"] });
  const { runtimes, path } = report.sections;
  assert.deepEqual([runtimes.partial, runtimes.status, path.partial], [true, "warn", false]);
  assert.equal(runtimes.error, "go gave no answer in 8 s and was stopped.");
  assert.deepEqual(report.summary.runtimes, { Node: "24.1.0" });
  await eventually("its child has ended", () => !isAlive(Number(machine.read("pid"))));
});

Deno.test("tools that are slow to start tell their versions through their files", async () => {
  await using machine = new Machine();
  const install = (folder, name, file, content) => {
    machine.write(`${folder}/${file}`, content);
    Deno.symlinkSync(
      machine.script(name, "exit 1", machine.at(`${folder}/bin`)),
      `${machine.bin}/${name}`,
    );
  };
  const jar = zipSync({ "META-INF/maven/pom.properties": strToU8("#\nversion=3.8.7\n") });
  install("jdk", "java", "release", 'JAVA_VERSION="1.8.0_392"');
  install("npm", "npm", "package.json", '{"version": "11.1.0"}');
  install("py", "pip", "lib/python3.13/site-packages/pip-25.2.dist-info/METADATA", "");
  install("gradle", "gradle", "lib/gradle-launcher-8.5.jar", "");
  install("maven", "mvn", "lib/maven-core-3.x.jar", jar);
  const { Java, npm, pip, gradle, mvn } = valuesOf(
    await machine.report({ tier: "minimal" }),
    "runtimes",
  );
  assert.deepEqual([Java, npm, pip, gradle, mvn], ["8.0.392", "11.1.0", "25.2", "8.5", "3.8.7"]);
});

Deno.test("a broken project file is named, and the others still count", async () => {
  await using machine = new Machine();
  machine.write("shop/pyproject.toml", "[project]\nname = oops");
  machine.write("shop/.nvmrc", "24");
  const report = await machine.report({ names: ["project"] });
  assert.match(report.sections.project.error, /pyproject\.toml at line 2/);
  assert.match(warningOf(report, "version-file").evidence[0], /Node 24, and there is none/);
});

Deno.test("packages are listed for every language", async () => {
  await using machine = new Machine();
  const site = ".venv/lib/python3.13/site-packages";
  const files = {
    ".venv/pyvenv.cfg": "",
    [`${site}/black-25.1.0.dist-info/entry_points.txt`]:
      "[console_scripts]\nblack = b:m\n[x]\ny = z",
    "package.json": '{"dependencies": {"@a/b": "^1"}}',
    "node_modules/@a/b/package.json": '{"version": "1.2.3"}',
    "deno.jsonc": '{"imports": {"hono": "npm:hono@5"}} // web',
    "deno.lock": '{"specifiers": {"npm:hono@5": "5.0.3"}}',
    "go.mod":
      "module a\nrequire (\n\tgo.test/x v1.4.0 // indirect\n)\nexclude (\n\tgo.test/y v1.0.0\n)",
    "Cargo.lock": '[[package]]\nname = "serde"\nversion = "1.0.9"',
    "pom.xml": "<v>4.13</v><dependency><groupId>j</groupId><artifactId>u</artifactId>" +
      "<version>${v}</version></dependency>",
    "cpanfile": "requires 'perl', '5.010';\nrequires 'JSON::XS' => '4.0';\n# requires 'Old';",
  };
  for (const [name, text] of Object.entries(files)) machine.write(`shop/${name}`, text);
  const { rows } = (await machine.report({ names: ["packages"] })).sections.packages;
  assert.deepEqual(rows.map(({ label, value }) => `${label} ${value}`), [
    "black 25.1.0",
    "black black",
    "@a/b 1.2.3",
    "hono 5.0.3",
    "go.test/x v1.4.0",
    "serde 1.0.9",
    "j:u 4.13",
    "JSON::XS 4.0",
  ]);
});

testWith(["python3"], "a real Python is asked, and imports nothing from the project", async () => {
  await using machine = new Machine();
  const { stdout } = await machine.exec(["python3", "-c", "import sys; print(sys.executable)"], {
    env: { PATH: Deno.env.get("PATH") },
  });
  Deno.symlinkSync(stdout.trim(), `${machine.bin}/python3`);
  machine.write("shop/json.py", "open('ran', 'w')");
  machine.write("one/site-packages/twin-2.0.dist-info/METADATA", "");
  machine.write("two/site-packages/twin-1.0.dist-info/METADATA", "");
  machine.env.PYTHONPATH = `${machine.at("one/site-packages")}:${machine.at("two/site-packages")}`;
  const { rows } = (await machine.report({ names: ["packages"] })).sections.packages;
  assert.match(rows.findLast(({ label }) => label === "twin").note, /hidden by 2\.0/);
  assert.equal(exists(machine.at("shop/ran")), false);
});

Deno.test("git runs no command that the repository's config names", async () => {
  await using machine = new Machine();
  machine.write("shop/.gitattributes", "a filter=one\nb filter=two");
  for (const name of ["a", "b"]) machine.write(`shop/${name}`, "old");
  await machine.commitAll("shop");
  const trap = machine.script("trap", `touch ${machine.at("ran")}; exit 1`, machine.path);
  const keys = ["core.fsmonitor", "core.pager", "filter.one.clean", "filter.two.process"];
  for (const key of keys) await machine.git("shop", "config", key, trap);
  await machine.git("shop", "config", "filter.one.required", "true");
  for (const name of ["a", "b"]) machine.write(`shop/${name}`, "new");

  const values = valuesOf(await machine.report({ names: ["git"] }), "git");
  assert.deepEqual([values.Branch, values["Working tree"]], ["main", "2 changed, 0 untracked"]);
  await machine.git("shop", "config", "filter.a=b.clean", trap);
  assert.match((await machine.report({ names: ["git"] })).sections.git.error, /was not run/);
  assert.equal(exists(machine.at("ran")), false);

  await machine.exec(["git", "status"], { cwd: "shop" });
  assert.ok(exists(machine.at("ran")), "a plain git status does run it");
});

Deno.test("a clone's version file cannot choose a program by its path", async () => {
  await using machine = new Machine();
  machine.script("node", "[ -f .tool-versions ] && echo v1.0.0 || echo v2.0.0");
  machine.write("shop/.tool-versions", "nodejs path:./tools");
  await machine.commitAll("shop");
  const version = async () => (await machine.report({ names: ["runtimes"] })).summary.runtimes.Node;
  assert.equal(await version(), "1.0.0");
  await machine.git("shop", "remote", "add", "origin", "https://git.test/shop.git");
  assert.equal(await version(), "2.0.0");
});

Deno.test("container clients are found but never run", async () => {
  await using machine = new Machine();
  const docker = machine.script("docker", `touch ${machine.at("ran")}`);
  machine.write(`${machine.systemRoot}/sys/class/dmi/id/sys_vendor`, "Amazon EC2\n");
  const values = valuesOf(await machine.report({ tier: "full" }), "container");
  assert.deepEqual([values.docker, values.Cloud, exists(machine.at("ran"))], [
    docker,
    "AWS",
    false,
  ]);
});

Deno.test("executables in inspect.d add sections, each with its own errors", async () => {
  await using machine = new Machine();
  machine.section("vpn.sh", {
    title: "VPN",
    rows: [{ label: "Link", value: "down", status: "fail" }],
  });
  machine.section("git", { pool: { size: 3, password: "hunter22" } });
  machine.section("odd", { rows: [{ label: "a", status: "great" }] });
  machine.script("crash", "echo no luck >&2; exit 3", machine.at("DD/inspect.d"));
  machine.write("DD/skills/db/.env", "DB_TOKEN=skill-secret");
  machine.script(
    "health",
    'echo "{\\"seen\\": \\"$DB_TOKEN\\"}"',
    machine.at("DD/skills/db/inspect.d"),
  );
  const report = await machine.report();
  const { vpn, odd, crash } = report.sections;
  assert.deepEqual([vpn.title, vpn.status, report.summary.status], ["VPN", "fail", "fail"]);
  assert.deepEqual(valuesOf(report, "custom.git"), {
    "pool.size": "3",
    "pool.password": "[REDACTED]",
  });
  assert.deepEqual(valuesOf(report, "db.health"), { seen: "[REDACTED]" });
  assert.match(odd.error, /"rows\.0\.status" must be pass, info, warn or fail/);
  assert.match(crash.error, /ended with status 3: no luck/);
});
