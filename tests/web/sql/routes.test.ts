import assert from "node:assert/strict";
import { sqlWorkspaceRoutes } from "../../../web/sql/routes.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { freePort, Home } from "../../support/home.ts";
import { ask, logIn } from "../../support/http.ts";

browserTest("a viewer is refused, in words", async ({ home, page }) => {
  await home.output(["init"]);
  const url = await home.serve();
  const headers = await logIn(home, url, "viewer");
  for (const { methods: [method], path } of sqlWorkspaceRoutes) {
    assert.equal((await ask(url + path, { method, headers })).status, 403, `${method} ${path}`);
  }
  await page.goto(`${url.replace("127.0.0.1", "afar.test")}/app/db-dashboard`);
  await page.locator("[name=username]").fill("viewer");
  await page.locator("[name=password]").fill("long enough");
  await page.keyboard.press("Enter");
  await page.getByText("Your account cannot use the SQL workspace").waitFor();
  assert.deepEqual(await seriousAxeFindings(page), []);
});

Deno.test("the routes lose nothing and give nothing away", async (t) => {
  await using home = new Home();
  const file = "DD/config/sql-dashboard/shop.json";
  const server = { driver: "postgres", host: "127.0.0.1", port: freePort() };
  home.write(file, `// Mine\n${JSON.stringify({ ...server, password: "s3cret" }, null, 2)}`);
  home.write("DD/config/sql-dashboard/pad.json", '{"driver": "sqlite", "file": ":memory:"}');
  const url = await home.serve();
  const send = async (method, route, body?) => {
    const answer = await fetch(`${url}/system/sql/${route}`, {
      method,
      body: JSON.stringify(body),
    });
    return `${answer.status} ${await answer.text()}`;
  };

  await t.step("an edit keeps comments and the password, but only for its server", async () => {
    const edit = { name: "shop", replaces: "shop", settings: { ...server, user: "reader" } };
    assert.doesNotMatch(await send("POST", "profiles", edit), /s3cret/);
    assert.match(home.read(file), /Mine[^]*s3cret[^]*reader/);
    const moved = { ...edit, settings: { ...server, port: server.port + 1 } };
    assert.match(await send("POST", "profiles", moved), /^400 The saved password is for another/);
  });

  await t.step("a name is neither a path nor taken twice", async () => {
    const add = (name) => send("POST", "profiles", { name, settings: server });
    assert.match(await add("../config"), /^400 .* cannot be used as a name/);
    assert.match(await add("shop"), /^400 There is already/);
    assert.match(await send("PUT", "query?name=a", { sql: "SELECT 1" }), /^200/);
    assert.match(await send("PUT", "query?name=a", { sql: "SELECT 2" }), /^400 There is already/);
    assert.match(await send("DELETE", "profiles?name=../sql-dashboard/shop"), /^400 There is no/);
  });

  await t.step("history leaves out scripts that set a password, and other users'", async () => {
    for (const sql of ["SELECT 1", "ALTER ROLE a PASSWORD 's3cret'", "SELECT 2", "SELECT 1"]) {
      await send("POST", "run", { profile: "pad", sql });
    }
    const history = JSON.parse((await send("GET", "history?profile=pad")).slice(4));
    assert.deepEqual(history.map(({ sql }) => sql), ["SELECT 1", "SELECT 2"]);
    const headers = await logIn(home, url, "helper");
    assert.equal((await ask(`${url}/system/sql/history?profile=pad`, { headers })).text, "[]");
  });

  await t.step("a result too large for a browser is cut, and says so", async () => {
    const sql = "SELECT zeroblob(20000000)";
    assert.match(await send("POST", "run", { profile: "pad", sql }), /"rows":\[\],"cutBy":"size"/);
  });
});
