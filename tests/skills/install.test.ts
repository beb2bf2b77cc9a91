import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { Home } from "../support/home.ts";
import { fakePackageManagers, install, installed, release } from "./support.ts";

Deno.test("a ref pins a tag, commit or branch, and update keeps the pin", async () => {
  await using home = new Home();
  const url = await release(home, "oak", "1.0");
  const first = await home.git("src/oak", "rev-parse", "HEAD");
  await home.git("src/oak", "tag", "v1");
  await home.git("src/oak", "branch", "stable");
  await release(home, "oak", "2.0");

  for (const ref of [first.slice(0, 10), "stable", "v1"]) {
    const { version_after, metadata } = await install(home, `${url}#${ref}`);
    assert.deepEqual([version_after, metadata.commit, metadata.ref], ["1.0", first, ref]);
  }
  assert.equal((await home.json(["skills", "update", "oak", "-o", "json"])).status, "no update");
  assert.equal(home.read("DD/ddfile"), `${url}#v1\n`);
  assert.match((await home.run(["skills", "install", `${url}#v9`])).stderr, /no tag.* "v9"/);
  assert.equal((await install(home, url)).status, "updated");
  assert.equal(home.read("DD/ddfile"), `${url}\n`);
});

Deno.test("several sources stop at the first failure, and say how far they got", async () => {
  await using home = new Home();
  const urls = [await release(home, "oak", "1"), `file://${home.at("absent")}`];
  urls.push(await release(home, "elm", "1"));
  const { code, stdout } = await home.run(["skills", "install", "-o", "json", ...urls]);
  const { results, error } = JSON.parse(stdout);
  assert.deepEqual([code, results.map((result) => result.repo_name)], [1, ["oak"]]);
  assert.match(error, /^Cannot fetch/);
  assert.deepEqual(installed(home), ["oak"]);
  assert.equal(home.read("DD/ddfile"), `${urls[0]}\n`);
});

Deno.test("a checkout installs into its own layer, owner-only, noted by its full path", async () => {
  await using home = new Home();
  await release(home, "oak", "1");
  Deno.chmodSync(home.at("src/oak/cli/say"), 0o755);
  home.write("src/oak/.developer-dashboard/config/config.json", "{}");
  for (const _ of [1, 2]) await home.output(["skills", "install", "./"], { cwd: "src/oak" });
  const root = "src/oak/.developer-dashboard/skills/oak";
  assert.equal(Deno.statSync(home.at(`${root}/cli/say`)).mode & 0o777, 0o700);
  assert.ok(!exists(home.at(`${root}/.developer-dashboard/skills`)));
  assert.equal(home.read("DD/ddfile"), `${home.at("src/oak")}\n`);
});

Deno.test("a dry run lists every step of every skill and changes nothing", async () => {
  await using home = new Home();
  const calls = fakePackageManagers(home);
  const base = await release(home, "base", "1", { Makefile: "install:\n", ddfile: "../top" });
  const top = await release(home, "top", "1", { cpanfile: "", ddfile: base });
  const shown = await home.output(["skills", "install", "--dry-run", top]);
  assert.match(shown, /top +cpanfile +cpanm --notest[^]*base +Makefile +make install/);
  assert.deepEqual(calls(), []);
  assert.ok(!exists(home.layer));
});

Deno.test("a cycle among skills ends, and only the typed one is noted", async () => {
  await using home = new Home();
  const hen = await release(home, "hen", "1", { ddfile: `file://${home.at("src/egg")}` });
  await release(home, "egg", "1", { "ddfile.local": hen });
  const { dependencies } = await install(home, hen);
  assert.deepEqual(dependencies.map((skill) => [skill.repo_name, skill.dependencies]), [[
    "egg",
    [],
  ]]);
  assert.deepEqual(installed(home), ["egg", "hen"]);
  assert.equal(home.read("DD/ddfile"), `${hen}\n`);
});

Deno.test("a ddfile saved on Windows reads as a clean one", async () => {
  await using home = new Home();
  const url = await release(home, "oak", "1");
  home.write("DD/ddfile", Buffer.from(`\ufeff# mine\r\n\r\n ${url}  # trees\r\n`, "utf16le"));
  assert.deepEqual((await install(home)).operations.map((each) => each.source), [url]);
});

Deno.test("a skill that would break the config is refused", async () => {
  await using home = new Home();
  const url = await release(home, "oak", "1", { "config/config.json": '{"collectors": 1}' });
  const { stderr } = await home.run(["skills", "install", url]);
  assert.ok(stderr.startsWith(`Cannot use ${url}/config/config.json: "collectors"`), stderr);
  assert.deepEqual(installed(home), []);
});

Deno.test("uninstall takes every spelling out of the ddfile, and only a link's link", async () => {
  await using home = new Home();
  await release(home, "oak", "1");
  home.write("DD/skills/other/.env", "not an assignment");
  Deno.symlinkSync(home.at("src/oak"), home.at("DD/skills/oak"));
  home.write("DD/ddfile", "# oak\noak\nteam/oak#v1\nteam/cloak\nhttps://example.test/oak.git/\n");
  await home.output(["skills", "uninstall", "oak"]);
  assert.equal(home.read("DD/ddfile"), "# oak\nteam/cloak\n");
  assert.ok(exists(home.at("src/oak/cli/say")));
  for (const name of ["..", ".", "", "other/"]) {
    const { code, stdout } = await home.run(["skills", "uninstall", name, "-o", "json"]);
    assert.deepEqual([code, Object.keys(JSON.parse(stdout))], [1, ["error"]]);
  }
  assert.match(await home.output(["skills", "list"]), /^other +- +enabled/m);
});
