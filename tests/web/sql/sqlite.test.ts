import assert from "node:assert/strict";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { eventually } from "../../support/wait.ts";
import { openWorkspace, questionAfter } from "./workspace.ts";

const NUMBERS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";

browserTest("the SQL workspace on SQLite", async ({ home, page, problems }, t) => {
  const { button, dialog, editor, exported, field, grid, results, run, untilRun, url, write } =
    await openWorkspace(home, page);

  await t.step("a first connection is added", async () => {
    await button("Add a connection").click();
    await field("Name").fill("shop");
    await field("File").fill("~/shop.db");
    await button("Test").click();
    await dialog.getByText("there is no such file").waitFor();
    assert.deepEqual(await seriousAxeFindings(page), []);
    await field("Create it").check();
    await dialog.getByRole("button", { name: "Save" }).click();
    await page.getByText("No tables yet.").waitFor();
    assert.match(page.url(), /\?profile=shop$/);
  });

  await t.step("several statements run, and the schema follows", async () => {
    await run(`CREATE TABLE orders (id INTEGER PRIMARY KEY, "ship to" TEXT NOT NULL, total);
      INSERT INTO orders VALUES (9007199254740993, '<img src=x>', NULL), (2, '=cmd()', x'00ff');
      CREATE TABLE gone (a); CREATE VIEW broken AS SELECT * FROM gone; DROP TABLE gone;
      SELECT id, "ship to", total AS id FROM orders`);
    assert.deepEqual(await grid(), [
      ["id", "ship to", "id"],
      ["2", "=cmd()", "0x00ff"],
      ["9007199254740993", "<img src=x>", "NULL"],
    ]);
    await button("#2 · 2 rows changed").waitFor();
    await button("broken view").waitFor();
    await button("orders").click();
    await button("ship to TEXT not null").waitFor();
  });

  await t.step("exports keep digits, and formulas stay text", async () => {
    assert.match(await exported("CSV"), /id,ship to,id\n2,'=cmd\(\),0x00ff\n9007199254740993,/);
    await results.getByText("1 cell got a leading '").waitFor();
    assert.match(await exported("exact CSV"), /^id,ship to,id\n2,=cmd\(\),0x00ff\n/);
    assert.match(await exported("JSON"), /"id": 9007199254740993, .*"id_2": null/);
  });

  await t.step("a cell opens from the keyboard", async () => {
    await results.getByRole("cell", { name: "=cmd()" }).click();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    assert.equal(await dialog.locator("pre").textContent(), "<img src=x>");
    await button("Close").click();
  });

  await t.step("tables and columns are completed", async () => {
    await write("SELECT * FROM ");
    await page.keyboard.type("orde");
    await page.getByRole("option", { name: /^orders/ }).click();
    await page.keyboard.type(" WHERE shi");
    await page.getByRole("option", { name: /^ship to/ }).click();
    await page.keyboard.type(" = orders.to");
    await page.getByRole("option", { name: /^total/ }).click();
    assert.equal(await editor.textContent(), 'SELECT * FROM orders WHERE "ship to" = orders.total');
  });

  await t.step("the grid pages under the row limit", async () => {
    await run(`${NUMBERS} SELECT i FROM n`);
    await results.getByText("First 1000 rows ·").waitFor();
    await button("Next page").click();
    await results.getByText("101–200 of 1000").waitFor();
    assert.deepEqual((await grid()).slice(1, 3), [["101"], ["102"]]);
    await button("Next page").dblclick();
    await results.getByText("301–400 of 1000").waitFor();
    await button("i").click();
    await results.getByText("Only the fetched rows are sorted.").waitFor();
  });

  await t.step("the statement at the cursor runs alone, and an error gives its line", async () => {
    await write("DROP TABLE orders;\n\nSELECT nope");
    await untilRun(() => page.keyboard.press("ControlOrMeta+Shift+Enter"));
    await results.getByText("no such column: nope").waitFor();
    await button("Line 3").waitFor();
    await run("SELECT 1,\n2,\n3 4,\n5");
    await results.getByText('near "4"').waitFor();
    await button("Line 3").waitFor();
    await untilRun(() => button("Show the rows of orders").click());
    assert.equal((await grid()).length, 3);
  });

  await t.step("a slow query delays nothing, and cancelling it frees the file", async () => {
    await write(`BEGIN IMMEDIATE; DELETE FROM orders; ${NUMBERS} SELECT max(i) FROM n`);
    await button("Run").click();
    await eventually("the query has begun", () => Deno.statSync(home.at("shop.db-journal")));
    const body = JSON.stringify({ profile: "shop", sql: "SELECT count(*) FROM orders" });
    const other = await (await fetch(`${url}/system/sql/run`, { method: "POST", body })).json();
    assert.deepEqual(other.results[0].rows, [[{ number: "2" }]]);
    await untilRun(() => button("Cancel").click());
    await results.getByText("Cancelled.").waitFor();
    await results.getByText("its changes were rolled back").waitFor();
    await run("UPDATE orders SET total = total");
    await results.getByText("2 rows changed ·").waitFor();
  });

  await t.step("saved queries, history and the draft outlast the page", async () => {
    await write("SELECT count(*) AS orders FROM orders");
    await page.keyboard.press("ControlOrMeta+s");
    await field("Name").fill("how many");
    await page.keyboard.press("Enter");
    await button("how many").waitFor();
    await write("SELECT 'unfinished");
    await page.reload();
    await editor.getByText("unfinished").waitFor();
    await button("History").click();
    await page.getByRole("button", { name: /^SELECT nope Failed/ }).click();
    assert.equal(await editor.textContent(), "SELECT nope");
    await button("Saved").click();
    await button("how many").click();
    await editor.getByText("AS orders").waitFor();
    assert.deepEqual(await home.json(["sql", "shop", "--saved", "how many"]), [{ orders: 2 }]);
    await button("Delete how many").click();
    await page.getByText("No saved queries").waitFor();
  });

  await t.step("the grid sorts and filters", async () => {
    await run("SELECT 10 n, 'Jar' w UNION ALL SELECT 9, 'pot' UNION ALL SELECT 100, 'jam'");
    const numbers = async () => (await grid()).slice(1).map(([n]) => n).join();
    for (const expected of ["9,10,100", "100,10,9", "10,9,100"]) {
      await button("n").click();
      assert.equal(await numbers(), expected);
    }
    await page.getByLabel("Filter rows").fill("JA");
    await results.getByText("2 matching").waitFor();
    assert.equal(await numbers(), "10,100");
  });

  await t.step("a DELETE with no WHERE does not run unless it is confirmed", async () => {
    await write("DELETE FROM orders");
    assert.match(
      await questionAfter(page, () => button("Run").click()),
      /"shop":\s+DELETE FROM orders/,
    );
    await run("SELECT count(*) FROM orders");
    assert.equal((await grid())[1][0], "2");
  });

  await t.step("the profile form reads a URL, and never shows its password", async () => {
    await button("New connection").click();
    await field("Or paste a URL").fill("postgres://me:hunter2@db.example.test:6543/stock");
    await page.keyboard.press("Enter");
    const values = ["Name", "Host", "Port", "User"].map((label) => field(label).inputValue());
    assert.deepEqual(await Promise.all(values), ["stock", "db.example.test", "6543", "me"]);
    assert.equal(await field("Password").getAttribute("type"), "password");
    await button("Use DATABASE_URL").click();
    assert.equal(await field("Host").inputValue(), "project.example.test");
    await page.keyboard.press("Escape");
  });

  await t.step("a profile is renamed and made read-only", async () => {
    await button("Edit connection").click();
    await field("Name").fill("shop (look only)");
    await field("Read-only").check();
    await dialog.getByRole("button", { name: "Save" }).click();
    await page.getByText("Read-only", { exact: true }).waitFor();
    await run("SELECT * FROM orders; DELETE FROM orders");
    await results.getByText("attempt to write a readonly database").waitFor();
    assert.deepEqual((await home.json(["sql"])).map(({ name }) => name), ["shop (look only)"]);
  });

  await t.step("it is accessible in light, in dark and on a phone", async () => {
    await button("Schema").click();
    await button("orders").click();
    for (const [colorScheme, width] of [["light", 1280], ["dark", 1280], ["light", 360]]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 720 });
      assert.deepEqual(await seriousAxeFindings(page), []);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
    }
  });

  assert.deepEqual(problems, []);
});
