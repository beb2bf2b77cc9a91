import assert from "node:assert/strict";
import { safeAddress } from "../../../core/links/mod.ts";
import { exists } from "../../../runtime/files/read.ts";
import { freePort, Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { makeProject } from "../../support/projects.ts";
import { eventually } from "../../support/wait.ts";

Deno.test("init gives an index to a new home only, and never brings it back", async () => {
  await using home = new Home();
  await home.output(["init"]);
  assert.equal(home.read("DD/dashboards/index"), "/system/overview\n");
  Deno.removeSync(home.at("DD/dashboards/index"));
  await home.output(["init"]);
  assert.ok(!exists(home.at("DD/dashboards/index")));

  await using older = new Home();
  older.write("DD/dashboards/mine", "TITLE: Mine");
  await older.output(["init"]);
  assert.ok(!exists(older.at("DD/dashboards/index")));
});

testWith(["script"], "on a terminal, init says what it found and what to do next", async () => {
  await using home = new Home();
  await makeProject(home, "src/shop");
  home.write("src/shop/new", "");
  const { stdout } = await home.exec(["script", "-qec", "dashboard init", "/dev/null"]);
  assert.match(
    stdout,
    /Found 1 project: 1 with uncommitted changes and 1 with unpushed commits\.[^]*dashboard open/,
  );
});

Deno.test("open starts the service on loopback, once, and finds pages, projects and links", async () => {
  await using home = new Home();
  const port = freePort();
  const origin = `http://127.0.0.1:${port}`;
  await makeProject(home, "src/shop");
  home.write("src/shop/.developer-dashboard/config/config.json", "{}");
  home.writeConfig({
    web: { host: "0.0.0.0", port },
    links: { Docs: "https://docs.example.test" },
  });
  home.env.BROWSER = home.writeExecutable("browser", '#!/bin/sh\necho "$1" >"$HOME/opened"\n');
  await home.output(["init"]);
  const open = async (cwd: string, ...words: string[]) =>
    (await home.output(["open", ...words], { cwd })).trim();

  assert.equal(await open(".", "docs"), "https://docs.example.test");
  assert.equal((await home.json(["status", "-o", "json"])).running, false);
  const view = `${origin}/system/project?${new URLSearchParams({ path: home.at("src/shop") })}`;
  assert.equal(await open("src/shop", "."), view);
  await eventually("the browser has it", () => home.read("opened").trim() === view);
  const { pid } = await home.json(["status", "-o", "json"]);
  assert.match(home.read("DD/logs/dashboard.log"), /on 127\.0\.0\.1, as process/);
  assert.equal(await open(".", "welcome", "--print"), `${origin}/app/welcome`);
  assert.equal(await open("."), `${origin}/system/overview`);
  assert.equal((await home.json(["status", "-o", "json"])).pid, pid);
  assert.equal(JSON.parse(home.read("DD/config/config.json")).web.host, "0.0.0.0");
  assert.match(await (await fetch(origin)).text(), /id="projects"[^]*>shop</);
  await assert.rejects(open(".", "shpo"), /Did you mean shop\?/);
});

Deno.test("links are kept by layer", async () => {
  await using home = new Home();
  home.write("shop/.developer-dashboard/config/config.json", "{}");
  const inShop = { cwd: "shop" };
  await home.output(["link", "add", "Docs", "https://docs.example.test", "--group", "Team"]);
  await home.output(["link", "add", "App", "localhost:3000"], inShop);
  const docs = { name: "Docs", url: "https://docs.example.test", group: "Team" };
  const app = { name: "App", url: "http://localhost:3000", group: null };
  assert.deepEqual(await home.json(["link", "list"]), [docs]);
  assert.deepEqual(await home.json(["link", "list"], inShop), [docs, app]);
  await assert.rejects(home.output(["link", "remove", "Docs"], inShop), /another layer/);
  await assert.rejects(home.output(["link", "add", "X", "javascript:alert(1)"]), /script/);
  await home.output(["link", "remove", "Docs"]);
  assert.deepEqual(await home.json(["link", "list"], inShop), [app]);
});

Deno.test("a script is no address, however it is spelled", () => {
  const scripts = [" JavaScript:x", "java\tscript:x", "\x01javascript:x", "data:text/html,x"];
  for (const text of [...scripts, "vbscript:x", "//example.test", "two words", ""]) {
    assert.equal(safeAddress(text), null, text);
  }
  for (
    const text of ["/app/notes", "mailto:a@example.test", "vscode://file/a", "http://[::1]:80"]
  ) {
    assert.equal(safeAddress(text), text);
  }
  assert.equal(safeAddress("example.test/a"), "https://example.test/a");
});
