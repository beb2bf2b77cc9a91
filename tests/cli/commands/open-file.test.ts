import assert from "node:assert/strict";
import { strToU8, zipSync } from "fflate";
import { editorArgv } from "../../../core/navigate/open-file/editor.ts";
import { fakeTool } from "../../skills/support.ts";
import { Terminal } from "../../skills/terminal.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

async function found(home, words, options?) {
  return (await home.output(["of", "--print", ...words], options)).trimEnd().split("\n");
}

function homeWithEditor(...files) {
  const home = new Home();
  fakeTool(home, "ed", `printf '[%s]' "$@"; exit "\${STATUS:-0}"`);
  home.env.EDITOR = "ed";
  for (const file of files) home.write(file, "");
  return home;
}

const jar = (name, text) => zipSync({ [name]: strToU8(text) });

Deno.test("each editor is told the line and column in its own way", () => {
  const at = (editor, column?) => editorArgv(editor, ["a"], { line: 3, column }).join("|");
  assert.equal(at("/usr/bin/nvim"), "/usr/bin/nvim|-p|+3|a");
  assert.equal(at("vim", 4), "vim|-p|+call cursor(3,4)|a");
  assert.equal(at("vi", 4), "vi|-p|+3|a");
  assert.equal(at("nano", 4), "nano|+3,4|a");
  assert.equal(at("emacsclient -t", 4), "emacsclient|-t|+3:4|a");
  assert.equal(at("code --wait", 4), "code|--wait|--goto|a:3:4");
  assert.equal(at("hx"), "hx|a:3");
  assert.equal(at("idea64.exe", 4), "idea64.exe|--line|3|--column|4|a");
  assert.equal(at("mate", 4), "mate|-l|3:4|a");
  assert.equal(at("notepad++", 4), "notepad++|-n3|-c4|a");
  assert.equal(at("notepad", 4), "notepad|a");
  assert.equal(at(`"/my apps/subl" -w`, 4), "/my apps/subl|-w|a:3:4");
  assert.deepEqual(editorArgv("ed", ["+!x", "-q"], {}), ["ed", "./+!x", "./-q"]);
});

Deno.test("a position follows a file, an alias or a pattern", async () => {
  await using home = homeWithEditor("src/café.ts", "odd:7", "odd");
  home.writeConfig({ file_aliases: { menu: "~/src/café.ts", gone: "~/gone" } });
  const opened = (...words) => home.output(["of", ...words]);
  assert.equal(await opened("src/café.ts:3:4"), "[+3][src/café.ts]");
  assert.equal(await opened("src/café.ts:3:const a = b ? 1:2"), "[+3][src/café.ts]");
  assert.equal(await opened("--line", "9", "src/café.ts:3"), "[+9][src/café.ts]");
  assert.equal(await opened("menu:5"), `[+5][${home.at("src/café.ts")}]`);
  assert.equal(await opened("src/", "CAF:6"), "[+6][src/café.ts]");
  assert.equal(await opened("odd:7"), "[odd:7]");
  assert.equal((await home.run(["of", "odd"], { env: { STATUS: "4" } })).code, 4);
  assert.match((await home.run(["of", "gone"])).stderr, /There is no file .*\/gone/);
  assert.match((await home.run(["of", "--editor", "absent", "odd"])).stderr, /no editor "absent"/);
});

Deno.test("a search ranks names first, skips .git and survives a loop of links", async () => {
  const ranked = ["z/map", "map.css", "mapper", "bitmap", "y/map/tile", "maps/tile"];
  await using home = homeWithEditor(...[...ranked, ".git/map", "c++/a"].map((f) => `config/${f}`));
  Deno.symlinkSync(".", home.at("config/loop"));
  assert.deepEqual(await found(home, ["config", "m.p"]), ranked.map((file) => `config/${file}`));
  assert.ok((await found(home, ["--all", "config", "m.p"])).includes("config/.git/map"));
  assert.deepEqual(await found(home, ["config", "z", "map"]), ["config/z/map"]);
  assert.deepEqual(await found(home, ["config", "c++"]), ["config/c++/a"]);
  assert.match((await home.run(["of", "config", "nothing"])).stderr, /No file in config matches/);
});

Deno.test("the picker takes lists and ranges, and opens nothing for a bad answer", async () => {
  await using home = homeWithEditor("t/a", "t/b", "t/c");
  const answer = (input) => home.run(["of", "t"], { input });
  const list = "1: t/a\n2: t/b\n3: t/c\n";
  assert.equal((await answer("3, 1 - 2,3\r\n")).stdout, `${list}[t/c][t/a][t/b]`);
  assert.equal((await answer("")).stdout, `${list}[t/a][t/b][t/c]`);
  for (const input of ["0", "4", "3-1", "1-99999999999", "b"]) {
    const { code, stdout, stderr } = await answer(input);
    assert.deepEqual([code, stdout], [1, list]);
    assert.match(stderr, /numbered 1 to 3/);
  }
});

testWith(["tmux"], "the picker asks on a terminal", async () => {
  await using home = homeWithEditor("t/a", "t/b");
  await using terminal = new Terminal(home);
  await terminal.start("dashboard of t");
  await terminal.shows(/2: t\/b\nOpen which\?/);
  await terminal.press("2", "Enter");
  await terminal.shows(/\[t\/b\]status 0/);
});

Deno.test("which --edit opens a command's file", async () => {
  await using home = homeWithEditor();
  const file = home.writeExecutable("DD/cli/deploy.sh", "");
  assert.equal(await home.output(["which", "--edit", "deploy"]), `[${file}]`);
});

testWith(["perl"], "Perl modules come from the project and from Perl's own path", async () => {
  await using home = homeWithEditor("lib/Till/Drawer.pm");
  assert.equal(
    await home.output(["of", "Till::Drawer:8"]),
    `[+8][${home.at("lib/Till/Drawer.pm")}]`,
  );
  assert.match((await found(home, ["File::Spec"]))[0], /^\/.*\/File\/Spec\.pm$/);
});

Deno.test("Java classes come from any module, then from archives", async () => {
  await using home = homeWithEditor("shop/till/src/main/java/org/acme/Till.java");
  home.write(".m2/repository/a/damaged.jar", "PK org/acme/Till.java");
  home.write(".m2/repository/a/empty.jar", "");
  home.write(".m2/repository/a/other.jar", jar("borg/acme/Till.java", "other"));
  home.write(".gradle/caches/till-sources.jar", jar("org/acme/Till.java", "packed"));
  home.write("jdk/lib/src.zip", jar("java.base/java/util/Map.java", "the JDK's"));
  const options = { cwd: "shop", env: { JAVA_HOME: home.at("jdk") } };
  const [working, ...copies] = await found(home, ["org.acme.Till"], options);
  assert.equal(working, home.at("shop/till/src/main/java/org/acme/Till.java"));
  assert.deepEqual(copies.map((copy) => home.read(copy)), ["packed"]);
  const [map] = await found(home, ["java.util.Map.Entry"], options);
  assert.ok(map.startsWith(home.at("DD/cache/open-file")));
  assert.equal(home.read(map), "the JDK's");
});

Deno.test("Maven is asked only with --fetch, and only once", async () => {
  await using home = new Home();
  const asked: string[] = [];
  const docs = ["../..", "0.9", "1.0"].map((v) => ({ g: "org.acme", a: "till", v }));
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname, searchParams } = new URL(request.url);
    asked.push(searchParams.get("q") ?? pathname);
    if (pathname === "/search") return Response.json({ response: { docs } });
    if (pathname === "/portal") return new Response("<html>");
    if (pathname.includes("/1.0/")) return new Response(jar("org/acme/Till.java", "fetched"));
    return new Response(null, { status: pathname === "/down" ? 503 : 404 });
  });
  const origin = `http://127.0.0.1:${server.addr.port}`;
  home.env.DEVELOPER_DASHBOARD_MAVEN_REPOSITORY = `${origin}/repo`;
  home.env.DEVELOPER_DASHBOARD_MAVEN_SEARCH = `${origin}/search`;

  assert.match((await home.run(["of", "org.acme.Till"])).stderr, /add --fetch/);
  const [copy] = await found(home, ["--fetch", "org.acme.Till"]);
  assert.equal(home.read(copy), "fetched");
  assert.deepEqual(await found(home, ["org.acme.Till"]), [copy]);
  assert.deepEqual(asked, [
    "fc:org.acme.Till",
    "/repo/org/acme/till/0.9/till-0.9-sources.jar",
    "/repo/org/acme/till/1.0/till-1.0-sources.jar",
  ]);

  const failures = { search: /has no sources/, portal: /no search results/, down: /answered 503/ };
  for (const [path, message] of Object.entries(failures)) {
    const env = { DEVELOPER_DASHBOARD_MAVEN_SEARCH: `${origin}/${path}` };
    assert.match((await home.run(["of", "--fetch", "org.acme.Safe"], { env })).stderr, message);
  }
});
