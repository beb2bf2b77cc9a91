import assert from "node:assert/strict";
import { Home } from "../../support/home.ts";

const FOREVER = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";

function shop(home: Home, settings = {}) {
  home.write("shop.db", "");
  const profile = { driver: "sqlite", file: "shop.db", ...settings };
  home.write("DD/config/sql-dashboard/shop.json", JSON.stringify(profile));
  return (sql: string, ...flags: string[]) => home.run(["sql", "shop", sql, ...flags]);
}

Deno.test("every format keeps values and repeated names", async () => {
  await using home = new Home();
  const sql = shop(home);
  const query = "SELECT 9007199254740993 id, -2.0 id, NULL id_2, x'00ff' b, '=1+1' \"1\", 1e999 i";
  assert.equal(
    (await sql(query)).stdout,
    '[\n  {"id": 9007199254740993, "id_3": -2.0, "id_2": null, "b": {"hex":"00ff"}, ' +
      '"1": "=1+1", "i": "Infinity"}\n]\n',
  );
  assert.equal(
    (await sql(query, "-o", "csv")).stdout,
    "id,id,id_2,b,1,i\n9007199254740993,-2.0,,0x00ff,'=1+1,Infinity\n",
  );
  const table = await sql("SELECT NULL a, char(27) || '[2J' a; SELECT 1 b WHERE 0", "-o", "table");
  assert.match(table.stdout, /^a +a\nNULL +\S+\[2J\n\nb\n$/);
  assert.ok(!table.stdout.includes("\x1b"));
});

Deno.test("a script stops at its first failure, and says where", async () => {
  await using home = new Home();
  const sql = shop(home);
  const script = "CREATE TABLE a (n);\nINSERT INTO a VALUES (1), (2);\nSELEC;\nDELETE FROM a";
  const { code, stderr } = await sql(script);
  assert.equal(code, 1);
  assert.match(stderr, /^2 rows changed\.\nLine 3: near "SELEC": syntax error/);
  const open = await sql("BEGIN; DELETE FROM a");
  assert.equal(open.code, 1);
  assert.match(open.stderr, /rolled back/);
  const cut = await sql("INSERT INTO a VALUES (3), (4) RETURNING n", "--limit", "1");
  assert.match(cut.stderr, /First 1 row; there are more/);
  assert.deepEqual(JSON.parse((await sql("SELECT count(*) n FROM a")).stdout), [{ n: 4 }]);
});

Deno.test("a limit or a timeout ends an endless query", async () => {
  await using home = new Home();
  const sql = shop(home);
  const limited = await sql(`${FOREVER} SELECT i FROM n`, "--limit", "2", "-o", "csv");
  assert.equal(limited.stdout, "i\n1\n2\n");
  const { code, stderr } = await sql(`${FOREVER} SELECT max(i) FROM n`, "--timeout", "1");
  assert.equal(code, 124);
  assert.match(stderr, /Stopped at the timeout of 1 s/);
});

Deno.test("read-only is SQLite's own refusal", async () => {
  await using home = new Home();
  const sql = shop(home, { read_only: true });
  assert.match(
    (await sql("PRAGMA query_only = 0; CREATE TABLE a (n)")).stderr,
    /readonly database/,
  );
  const direct = await home.run(["sql", "shop.db", "CREATE TABLE a (n)", "--read-only"]);
  assert.match(direct.stderr, /readonly database/);
  assert.equal(home.read("shop.db"), "");
});

Deno.test("the query may be piped or saved, and a profile's path holds in any folder", async () => {
  await using home = new Home();
  shop(home);
  home.write("DD/config/sql-dashboard/queries/greet.sql", "\ufeff-- hi\r\nSELECT 'é' a;\r\n");
  home.write("elsewhere/file", "");
  const saved = await home.json(["sql", "shop", "--saved", "greet"], { cwd: "elsewhere" });
  assert.deepEqual(saved, [{ a: "é" }]);
  assert.deepEqual(await home.json(["sql", "shop"], { input: "SELECT 2 b" }), [{ b: 2 }]);
});

Deno.test("a profile that cannot be used says why, and shows no password", async () => {
  await using home = new Home();
  const server = { driver: "postgres", host: "127.0.0.1", port: 1 };
  const cases = [
    [{ driver: "sqlite", file: "typo.db" }, /typo\.db: there is no such file/],
    [{ driver: "sqlite", file: "notes.txt" }, /notes\.txt: file is not a database/],
    [{ driver: "sqlite", file: "${NOWHERE}/a.db" }, /needs the variable NOWHERE/],
    [{ driver: "sqlite", file: "a.db", readonly: true }, /"readonly" is not a setting/],
    [{ driver: "oracle" }, /"driver" must be one of sqlite, postgres, mysql/],
    [{ ...server, password: 424242 }, /"password" must be text/],
    [{ ...server, password: "424242" }, /open to other users.\nRun chmod 600/],
  ];
  home.write("notes.txt", "Nothing but words, and enough of them.\n".repeat(9));
  for (const [settings, message] of cases) {
    Deno.chmodSync(home.write("DD/config/sql-dashboard/bad.json", JSON.stringify(settings)), 0o644);
    const { code, stderr } = await home.run(["sql", "bad", "SELECT 1"]);
    assert.equal(code, 1);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr + await home.output(["sql"]), /424242/);
  }
  assert.match((await home.run(["sql", "bat", "SELECT 1"])).stderr, /Did you mean "bad"/);
});

Deno.test("a query may start with a comment, and run on DATABASE_URL", async () => {
  await using home = new Home();
  home.write("app/dev.db", "");
  home.write("app/.env", "DATABASE_URL=file:./dev.db");
  home.write("app/src/file", "");
  const args = ["sql", "DATABASE_URL", "--a=b\n-- c\nSELECT 1 n", "-o", "csv"];
  assert.equal(await home.output(args, { cwd: "app/src" }), "n\n1\n");
});

Deno.test("ATTACH is refused with the reason", async () => {
  await using home = new Home();
  home.write("a.db", "");
  const attached = home.output(["sql", "./a.db", "ATTACH 'b.db' AS b"]);
  await assert.rejects(attached, /ATTACH is not possible[^]*Use the sqlite3 program/);
});

Deno.test("CSV says when it guards a cell, and its exact form changes none", async () => {
  await using home = new Home();
  const sql = shop(home);
  const query = "SELECT '+44 20' a, '' b, NULL c, '@ada' d";
  const guarded = await sql(query, "-o", "csv");
  assert.equal(guarded.stdout, "a,b,c,d\n'+44 20,,,'@ada\n");
  assert.match(guarded.stderr, /^2 cells got a leading ' .*--exact/);
  const exact = await sql(query, "-o", "csv", "--exact");
  assert.deepEqual([exact.stdout, exact.stderr], ['a,b,c,d\n+44 20,"",,@ada\n', ""]);
  const input = (await sql(query)).stdout;
  const converted = await home.run(["jq", "-o", "csv"], { input });
  assert.deepEqual([converted.stdout, converted.stderr], [guarded.stdout, guarded.stderr]);
  assert.equal(await home.output(["jq", "--exact"], { input }), exact.stdout);
});
