// The grid's order, against each database's own ORDER BY.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { sortRows } from "../../../core/sql/order.ts";
import { runScript } from "../../../core/sql/run.ts";
import { splitScript } from "../../../core/sql/split.ts";
import runSqlite from "../../../core/sql/sqlite.job.ts";
import { Home } from "../../support/home.ts";
import { testUnlessMissing } from "../../support/needs.ts";
import { missingFor, PASSWORD, SERVERS, startServer } from "./servers.ts";

const ROWS = 300;
const int = (min, max) => fc.integer({ min, max });
const one = fc.constantFrom;
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part))
    .map((values) => values.join(""));
const or = (usual, ...rare) => fc.oneof({ weight: 9, arbitrary: usual }, one(...rare));
const textOf = (letters) => fc.string({ unit: one(...letters), maxLength: 4 });
const list = (item) => fc.array(item, { maxLength: 3 }).map((items) => `{${items}}`);

const sign = one("", "-");
const decimal = joined(sign, one("0", "9", "10", "12345678901234567890"), ".", textOf("019"), "0");
const bigint = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-9n, 9n));
const float = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
const time = joined(int(0, 23), ":", int(0, 59), ":0", int(0, 2), one("", ".5", ".25", ".000001"));
const day = (year) => joined(year, "-", int(1, 12), "-", int(1, 28));
const farDay = day(one("0001", "0099", "1890", "2024", "9999", "10000", "280000"));
const era = one("", "", " BC");
const bc = (text) => text.replace(/^\d{4,}(?=.* BC$)/, (year) => +year > 4000 ? "0044" : year);
/** London's clocks went back that night, so one hour comes twice. */
const clockChange = joined("2024-10-27 0", int(0, 2), ":", int(0, 59), one("", ":00.5", ":00.25"));
const text = textOf("aAbZ019 é\uffe6🙂");
const hex = textOf(["00", "09", "0a", "10", "ff"]);
const bound = or(int(-20, 20), "");

const COLUMNS = {
  postgres: {
    int8: bigint,
    numeric: or(decimal, "NaN", "Infinity", "-Infinity"),
    float8: or(float, "NaN", "Infinity", "-Infinity", "-0"),
    money: joined(sign, int(0, 2_000_000), ".", int(0, 99)),
    bool: fc.boolean(),
    text,
    bytea: joined("\\x", hex),
    uuid: fc.uuid(),
    date: or(joined(farDay, era).map(bc), "infinity", "-infinity"),
    timestamp: or(joined(farDay, " ", time, era).map(bc), "infinity", "-infinity"),
    timestamptz: fc.oneof(joined(clockChange, "+00"), joined(farDay, " ", time, era).map(bc)),
    time,
    timetz: joined(time, one("+00", "+01", "-09:30", "+14")),
    interval: joined(int(-14, 14), " mons ", int(-400, 400), " days ", sign, time),
    inet: fc.oneof(joined(fc.ipV4(), one("", "/8", "/20")), joined(fc.ipV6(), one("", "/16"))),
    size: one("small", "medium", "large"),
    "size[]": list(one("small", "medium", "large")),
    "int4[]": list(or(int(-11, 11), "NULL")),
    "text[]": list(or(joined('"', textOf(["a", "B", ",", " ", '\\"']), '"'), "NULL")),
    numrange: fc.tuple(one("[", "("), bound, bound, one("]", ")")).map(([open, a, b, close]) =>
      open + (a !== "" && b !== "" && a > b ? [b, a] : [a, b]) + close
    ),
  },
  mysql: {
    bigint,
    "decimal(30, 6)": decimal,
    double: float,
    date: day(int(1000, 9999)),
    "datetime(6)": joined(day(one(1999, 2024)), " ", time),
    "time(6)": joined(sign, one("", "1", "7"), time),
    year: int(1901, 2155),
    "varbinary(20)": text,
    "varchar(9) COLLATE utf8mb4_bin": textOf("aAbZ019é\uffe6🙂"),
    // Text that differs only in case or accents is equal there, and comes in any order.
    "varchar(9)": textOf("aBcZ019é"),
  },
};

function sample(values) {
  return fc.sample(fc.option(values), { seed: 32, numRuns: ROWS });
}

/** Rows that the database holds equal keep the order of `id` on both sides. */
async function assertSameOrder(run, driver, type, literals) {
  const rows = literals.map((literal, id) => `(${id}, ${literal ?? "NULL"})`);
  const results = await run(`CREATE TEMPORARY TABLE t (id int, v ${type});
    INSERT INTO t VALUES ${rows};
    SELECT id, v FROM t ORDER BY id;
    SELECT id, v FROM t ORDER BY v, id;
    SELECT id, v FROM t ORDER BY v DESC, id`);
  const [fetched, ascending, descending] = results.slice(-3);
  assert.equal(fetched.rows.length, ROWS);
  for (const [isDescending, { rows }] of [[false, ascending], [true, descending]]) {
    assert.deepEqual(sortRows(fetched, { column: 1, isDescending }, driver), rows);
  }
}

Deno.test("the grid sorts as SQLite does", async () => {
  await using home = new Home();
  const run = async (sql) => {
    const all = [];
    const script = { statements: splitScript(sql, "sqlite"), quota: {} };
    const note = ({ results }) => all.push(...results);
    const target = { driver: "sqlite", file: ":memory:" };
    const { failure } = await runSqlite({ target, script }, {
      runtime: await home.runtime(),
      note,
    });
    assert.equal(failure, null);
    return all;
  };
  const texts = joined("'", fc.oneof(text, clockChange), "'");
  const values = or(fc.oneof(bigint, float, texts, joined("x'", hex, "'")), "1e999", "-1e999");
  await assertSameOrder(run, "sqlite", "", await sample(values));
});

for (const [title, kind] of Object.entries(SERVERS)) {
  testUnlessMissing(missingFor(kind), `the grid sorts as ${title} does`, async (t) => {
    await using home = new Home();
    await using server = await startServer(kind, { tls: title === "MySQL" });
    const profile = { name: "shop", path: "", settings: server.settings };
    const isPostgres = kind.driver === "postgres";
    if (isPostgres) await server.query("CREATE TYPE size AS ENUM ('small', 'medium', 'large')");
    const run = async (sql) => {
      const script = isPostgres ? `SET timezone = 'Europe/London'; ${sql}` : sql;
      const options = { password: PASSWORD, timeoutSeconds: 0 };
      const { results, failure } = await runScript(await home.runtime(), profile, script, options);
      assert.equal(failure, null);
      return results;
    };
    for (const [type, values] of Object.entries(COLUMNS[kind.driver])) {
      const literals = await sample(joined("'", values, "'"));
      await t.step(type, () => assertSameOrder(run, kind.driver, type, literals));
    }
  });
}
