import assert from "node:assert/strict";
import { missingFor, PASSWORD, SERVERS, startServer } from "../../core/sql/servers.ts";
import { browserTest } from "../../support/browser.ts";
import { openWorkspace, questionAfter } from "./workspace.ts";

const TYPES = {
  postgres: { moment: "timestamp", blob: "bytea", bytes: "'\\x00ff'", span: "interval" },
  mysql: { moment: "datetime(6)", blob: "blob", bytes: "x'00ff'", span: "time" },
};

const HIDDEN_DELETES = {
  postgres: ["EXPLAIN ANALYZE DELETE FROM orders", "DO $$ BEGIN DELETE FROM orders; END $$"],
  mysql: ["/*!50000 DELETE FROM orders */", "CALL wipe()"],
};

const EXACT = [
  "9223372036854775807",
  "12345678901234567890.1000",
  "2024-02-29",
  "2024-03-31 01:30:00.000001",
  "0x00ff",
  "naïve 🙂",
  '{"n": 9007199254740993}',
  "NULL",
];

function fill({ moment, blob, bytes }): string {
  const values = EXACT.map((text) => ({ "0x00ff": bytes, NULL: "NULL" })[text] ?? `'${text}'`);
  return `CREATE TABLE orders (id bigint PRIMARY KEY, total decimal(24, 4), due date,
    placed ${moment}, scan ${blob}, note text, extra json, gift int);
    INSERT INTO orders VALUES (${values.join(", ")})`;
}

for (const [title, kind] of Object.entries(SERVERS)) {
  browserTest(`the SQL workspace on ${title}`, async ({ home, page, problems }, t) => {
    await using server = await startServer(kind);
    await server.query(fill(TYPES[kind.driver]));
    home.env.TZ = "Europe/London";
    home.env.SHOP_PASSWORD = PASSWORD;
    const traffic = [];
    page.on("response", (answer) => traffic.push(answer.url(), answer.text().catch(() => "")));
    const { button, dialog, field, grid, results, run, untilRun, write } = await openWorkspace(
      home,
      page,
    );
    const profileFile = "DD/config/sql-dashboard/shop.json";
    const save = async () => {
      await dialog.getByRole("button", { name: "Save" }).click();
      await dialog.waitFor({ state: "hidden" });
    };

    await t.step("a typed password is used but not saved", async () => {
      await button("Add a connection").click();
      await field("Name").fill("shop");
      await field("Kind").selectOption(kind.driver);
      for (const name of ["Host", "Port", "Database", "User"]) {
        await field(name).fill(String(server.settings[name.toLowerCase()]));
      }
      await field("Password").fill(PASSWORD);
      await button("Test").click();
      await dialog.getByText("Connected.").waitFor();
      await save();
      await button("orders").waitFor();
      assert.doesNotMatch(home.read(profileFile), /password/);
      await page.reload();
      await button("Enter the password").click();
      await field("Password").fill(PASSWORD);
      await button("Connect").click();
      await button("orders").click();
      await page.getByRole("button", { name: /^id key bigint.* not null/ }).waitFor();
    });

    await t.step("a query goes on after its password prompt", async () => {
      await page.reload();
      await run("SELECT 7 AS waited");
      await field("Password").fill("wrong");
      await untilRun(() => button("Connect").click());
      await dialog.getByText("Cannot connect to").waitFor();
      await field("Password").fill(PASSWORD);
      await untilRun(() => button("Connect").dblclick());
      assert.deepEqual(await grid(), [["waited"], ["7"]]);
    });

    await t.step("a DELETE inside another statement asks first", async () => {
      for (const sql of HIDDEN_DELETES[kind.driver]) {
        await write(sql);
        assert.match(await questionAfter(page, () => button("Run").click()), /can destroy data/);
      }
      assert.equal(await server.query("SELECT count(*) FROM orders"), "1");
    });

    await t.step("the grid sorts by the column's type", async () => {
      const spans = ["-10:00:00", "-02:00:00", "23:00:00", "100:00:00"];
      const selects = spans.map((span) => `SELECT CAST('${span}' AS ${TYPES[kind.driver].span}) s`);
      await run(selects.toReversed().join(" UNION ALL "));
      await button("s").click();
      assert.deepEqual((await grid()).flat(), ["s", ...spans]);
    });

    await t.step("an error has the line of its mistake", async () => {
      for (const sql of ["SELECT id,\nnope\nFROM orders", "SELECT id,\n1 2\nFROM orders"]) {
        await run(sql);
        await button("Line 2").waitFor();
      }
    });

    await t.step("values and repeated names show exactly", async () => {
      await run("SELECT 1; SELECT orders.*, id FROM orders");
      assert.deepEqual(await grid(), [
        ["id", "total", "due", "placed", "scan", "note", "extra", "gift", "id"],
        [...EXACT, EXACT[0]],
      ]);
    });

    await t.step("Cancel ends the query on the server, and keeps earlier results", async () => {
      await write(`SELECT 5 AS early; ${kind.slow}; DELETE FROM orders`);
      await button("Run").click();
      await server.untilSlowQueries(1);
      await untilRun(() => button("Cancel").click());
      await results.getByText("Cancelled.", { exact: true }).waitFor();
      await server.untilSlowQueries(0);
      assert.deepEqual(await grid(), [["early"], ["5"]]);
      assert.equal(await server.query("SELECT count(*) FROM orders"), "1");
    });

    await t.step("a password is saved on request, and leaving the page cancels", async () => {
      await button("Edit connection").click();
      await field("Keep the password").selectOption("saved");
      await field("Password").fill(PASSWORD);
      await field("Timeout").fill("0");
      await save();
      assert.equal(JSON.parse(home.read(profileFile)).password, PASSWORD);
      assert.equal(Deno.statSync(home.at(profileFile)).mode & 0o777, 0o600);
      await write(kind.slow);
      await button("Run").click();
      await server.untilSlowQueries(1);
      await page.reload();
      await server.untilSlowQueries(0);
      await button("orders").waitFor();
    });

    await t.step("a variable replaces it; read-only and the timeout hold", async () => {
      await button("Edit connection").click();
      await field("Keep the password").selectOption("variable");
      await field("Variable").fill("SHOP_PASSWORD");
      await field("Read-only").check();
      await field("Timeout").fill("5");
      await save();
      assert.equal(JSON.parse(home.read(profileFile)).password, "${SHOP_PASSWORD}");
      await run("DELETE FROM orders");
      await results.getByText(/read.only transaction/i).waitFor();
      await run(kind.slow);
      await results.getByText("Stopped at the timeout of 5 s.", { exact: true }).waitFor();
      await server.untilSlowQueries(0);
    });

    await t.step("the password never came back, and is kept nowhere", async () => {
      const stored = await page.evaluate("JSON.stringify([localStorage, sessionStorage])");
      assert.doesNotMatch([stored, ...await Promise.all(traffic)].join(), /s3cret/);
      assert.equal((await home.exec(["grep", "-rlD", "skip", "s3cret", home.box])).stdout, "");
    });

    await t.step("stopping the service ends a running query", async () => {
      const { timeout: _, ...settings } = JSON.parse(home.read(profileFile));
      home.write(profileFile, JSON.stringify({ ...settings, timeout: 0 }));
      await write(kind.slow);
      await button("Run").click();
      await server.untilSlowQueries(1);
      assert.deepEqual(problems, []);
      await home.output(["stop"]);
      await server.untilSlowQueries(0);
    });
  }, missingFor(kind));
}
