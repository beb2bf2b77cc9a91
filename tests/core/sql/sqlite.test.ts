import assert from "node:assert/strict";
import { cellText, describePlace } from "../../../core/sql/cells.ts";
import { decodeSql } from "../../../core/sql/files.ts";
import { splitScript } from "../../../core/sql/split.ts";
import runSqlite from "../../../core/sql/sqlite.job.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

/** Runs a script in this process. Gives the last rows as text, and what was streamed. */
async function run(home, text, { format = undefined, readOnly = false } = {}) {
  const target = { driver: "sqlite", file: home.at("a.db"), readOnly };
  const script = { statements: splitScript(text, "sqlite"), quota: {}, format };
  let rows = [];
  const written = [];
  const note = ({ results }) => rows = results[0].rows.map((row) => row.map(cellText).join());
  const context = { runtime: await home.runtime(), note, write: (part) => written.push(part) };
  return { ...await runSqlite({ target, script }, context), rows, written };
}

const SHELVES = `CREATE TABLE shelf (id INTEGER PRIMARY KEY);
  CREATE TABLE jar (shelf REFERENCES shelf ON DELETE CASCADE);
  INSERT INTO shelf VALUES (1), (2); INSERT INTO jar VALUES (1), (2);`;
const rebuild = (where = "") =>
  `CREATE TABLE new (id INTEGER PRIMARY KEY); INSERT INTO new SELECT id FROM shelf ${where};
  /* gone */ drop /**/ TABLE shelf; ALTER TABLE new RENAME TO shelf;`;

Deno.test("a table is rebuilt without losing child rows, and broken references are named", async () => {
  await using home = new Home();
  home.write("a.db", "");
  await run(home, SHELVES);
  for (
    const script of [
      rebuild(),
      `BEGIN; ${rebuild()} COMMIT;`,
      `SAVEPOINT s; ${rebuild()} RELEASE s;`,
    ]
  ) {
    const { rows, failure, notices } = await run(home, `${script} SELECT count(*) FROM jar`);
    assert.deepEqual([rows, failure, notices], [["2"], null, undefined]);
  }
  const enforced = await run(home, `BEGIN; ${rebuild()} COMMIT; INSERT INTO jar VALUES (9)`);
  assert.match(enforced.failure.message, /FOREIGN KEY/);
  const lossy = await run(home, `${rebuild("WHERE id = 1")} SELECT count(*) FROM jar`);
  assert.deepEqual([lossy.rows, lossy.notices], [["2"], [
    "Broken foreign key: jar has 1 row with no match in shelf.",
  ]]);
  const asked = await run(home, `PRAGMA foreign_keys=ON; ${rebuild()} SELECT * FROM jar`);
  assert.deepEqual(asked.rows, ["2"], "a script that sets the pragma gets its cascade");
});

testWith(["sqlite3"], "SQLite answers as the sqlite3 shell does", async () => {
  await using home = new Home();
  const shell = async (sql) =>
    (await home.exec(["sqlite3", "-nullvalue", "NULL", "-separator", ",", "a.db", sql])).stdout
      .trim();
  await shell(`PRAGMA journal_mode = WAL; CREATE TABLE t (x, whole AS (floor(x)));
    INSERT INTO t VALUES (2.5), (-2.5), (7), (9007199254740993), ('3.5'), ('x'), (NULL);
    CREATE VIEW v AS SELECT "plain text" AS said;
    CREATE VIRTUAL TABLE f USING fts5(body); INSERT INTO f VALUES ('red jar'), ('blue pot');`);
  const names =
    "acos acosh asin asinh atan atanh cos cosh degrees exp ln log2 radians sin sinh sqrt tan tanh";
  const queries = [
    "SELECT typeof(whole), CAST(whole AS INT), CAST(ceil(x) AS INT), CAST(trunc(x) AS INT) FROM t",
    ...names.split(" ").map((name) =>
      `SELECT typeof(${name}(x)), printf('%.6g', ${name}(x)) FROM t WHERE x < 9`
    ),
    "SELECT log(2, 8), pow(2, 3), power(4, .5), mod(7, 4), ln(0), sqrt(-1), round(atan2(1, 1) * 4 - pi())",
    "SELECT * FROM v",
    "SELECT body, body REGEXP '^r.d' FROM f WHERE f MATCH 'jar'",
    `SELECT '{"a":[4]}' ->> '$.a[0]'`,
  ];
  for (const query of queries) {
    assert.equal((await run(home, query)).rows.join("\n"), await shell(query), query);
  }

  await shell(
    "PRAGMA journal_mode = DELETE; CREATE TABLE big AS SELECT zeroblob(99999); DROP TABLE big",
  );
  const vacuumed = await run(
    home,
    "PRAGMA page_size = 8192; VACUUM; VACUUM INTO 'copy.db'; PRAGMA freelist_count",
  );
  assert.deepEqual([vacuumed.failure, vacuumed.rows, await shell("PRAGMA page_size")], [
    null,
    ["0"],
    "8192",
  ]);
  assert.ok(Deno.statSync(home.at("copy.db")).size > 0);
  assert.match((await run(home, "VACUUM", { readOnly: true })).failure.message, /read-only/);
  home.env.PATH = "";
  assert.match((await run(home, "VACUUM")).failure.message, /needs the sqlite3 program/);
});

Deno.test("rows are streamed in pieces that make up whole results", async () => {
  await using home = new Home();
  home.write("a.db", "");
  const many =
    "WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t LIMIT 20000) SELECT n FROM t";
  const numbers = Array.from({ length: 20000 }, (_, index) => index + 1);
  const script = `${many}; SELECT 1 e WHERE 0; CREATE TEMP TABLE z (a); SELECT 2 m`;
  const csv = await run(home, script, { format: "csv" });
  assert.ok(csv.written.length > 4 && csv.rows.length === 0);
  assert.equal(csv.written.join(""), `n\n${numbers.join("\n")}\n\ne\n\nm\n2\n`);
  const json = (await run(home, script, { format: "json" })).written.join("").split("\n\n");
  assert.deepEqual(json.map((text) => JSON.parse(text)), [numbers.map((n) => ({ n })), [], [{
    m: 2,
  }]]);
});

Deno.test("a SQL file gives its values as they were saved, or is refused", () => {
  const decode = (text) => decodeSql(Uint8Array.from(text, (c) => c.charCodeAt(0)), "a.sql");
  const cyrillic = "\xcf\xf0\xe8\xe2\xe5\xf2";
  assert.equal(decode("SELECT 'Zo\xc3\xab\r\nb';\r\n"), "SELECT 'Zoë\nb';\n");
  assert.equal(decode("-- c\rSELECT 'a\r\nb';\n"), "-- c\nSELECT 'a\r\nb';\n");
  for (const value of [cyrillic, "Zo\xeb", "Zo\xc3\xab\xff"]) {
    assert.throws(() => decode(`\nSELECT '${value}'`), /a.sql at line 2: it is not UTF-8/);
  }
});

Deno.test("a character that cannot be seen is named", async () => {
  await using home = new Home();
  home.write("a.db", "");
  const failureOf = async (text) => (await run(home, text)).failure.message;
  assert.match(await failureOf("SELECT 1;\0"), /no NUL in a statement/);
  assert.match(await failureOf("SELECT 1\0 WHERE 0"), /no NUL in a statement/);
  assert.match(await failureOf("SELECT\xa01"), /has a no-break space/);
});

Deno.test("what only the sqlite3 shell can do is refused with that reason", async () => {
  await using home = new Home();
  home.write("a.db", "");
  const failureOf = async (text) => (await run(home, text)).failure.message;
  for (const text of ["SELECT * FROM generate_series(1, 3)", "SELECT decimal_add('1', '2')"]) {
    assert.match(await failureOf(text), /is an extension of the sqlite3 shell/);
  }
  assert.equal(await failureOf("SELECT * FROM jars"), "no such table: jars");
  assert.deepEqual((await run(home, "SELECT value FROM json_each('[7]')")).rows, ["7"]);
});

Deno.test("an error has the line of its mistake, or none", async () => {
  await using home = new Home();
  home.write("a.db", "");
  await run(home, "CREATE TABLE t (a NOT NULL, b)");
  const places = [
    ["SELECT a,\n 'x\ny',\n b,\n a\nFROM t\nWHERE a a\nORDER BY a", "Line 7"],
    ["SELECT 1;\nSELECT a, -- nope\n 'nope',\n t.nope\nFROM t", "Line 4"],
    ['SELECT a\nFROM "Absent"', "Line 2"],
    ["SELECT a,\n nope(b)\nFROM t", "Line 2"],
    ["INSERT INTO t\n(a, c)\nVALUES (1, 2)", "Line 2"],
    ["SELECT a,\n 'open\nFROM t", "Line 2"],
    ["SELECT a,\n 1x\nFROM t", "Line 2"],
    ["SELECT t.a\nFROM t, t u\nWHERE a", ""],
    ["INSERT INTO t\nVALUES (NULL, 1)", ""],
    ["SELECT 1;\nINSERT INTO t\nVALUES (NULL, 1)", "In the statement that starts on line 2"],
  ];
  for (const [sql, place] of places) {
    assert.equal(describePlace((await run(home, sql)).failure), place, sql);
  }
});

Deno.test("an error among the rows fails the statement, and does not pass for their end", async () => {
  await using home = new Home();
  home.write("a.db", "");
  await run(home, "CREATE TABLE t (a UNIQUE); INSERT INTO t VALUES ('1'), ('{'), ('2')");
  const failures = [
    ["SELECT json(a) FROM t", "malformed JSON"],
    ["SELECT abs(-9223372036854775808)", "integer overflow"],
    ["INSERT INTO t VALUES ('1') RETURNING a", "UNIQUE constraint failed: t.a"],
  ];
  for (const [sql, message] of failures) {
    assert.equal((await run(home, `${sql}; DELETE FROM t`)).failure?.message, message);
  }
  assert.deepEqual((await run(home, "SELECT count(*) FROM t")).rows, ["3"]);
});
