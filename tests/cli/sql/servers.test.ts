import assert from "node:assert/strict";
import { missingFor, PASSWORD, SERVERS, startServer } from "../../core/sql/servers.ts";
import { EXECUTABLE, freePort, Home } from "../../support/home.ts";
import { testUnlessMissing } from "../../support/needs.ts";

const DIALECTS = {
  PostgreSQL: {
    many: "SELECT generate_series(1, 1000000000000) AS n",
    copy: "INSERT INTO a SELECT n FROM a RETURNING n",
    refusal: /read-only transaction|must be set before any query/,
    waysToWrite: [
      "SET default_transaction_read_only = off; COMMIT; DELETE FROM a",
      "BEGIN READ WRITE; DELETE FROM a; COMMIT",
      "WITH gone AS (DELETE FROM a RETURNING n) SELECT * FROM gone",
    ],
    warnsAndFails: "DO $$ BEGIN RAISE WARNING 'bad row'; RAISE EXCEPTION 'giving up'; END $$",
    notice: ["DO $$ BEGIN RAISE NOTICE 'hello'; END $$", /NOTICE: hello/],
    procedure: "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; SELECT 7; END; SELECT f() n",
  },
  MariaDB: {
    many: "SELECT seq AS n FROM seq_1_to_1000000000000",
    copy: "INSERT INTO a SELECT n FROM a RETURNING n",
    refusal: /READ ONLY transaction|stays read-only/,
    waysToWrite: [
      "SET SESSION TRANSACTION READ WRITE; COMMIT; DELETE FROM a",
      "START TRANSACTION READ WRITE; DELETE FROM a; COMMIT",
      "SET STATEMENT tx_read_only = 0 FOR DROP TABLE a",
    ],
    warnsAndFails: "SELECT CAST('bad' AS UNSIGNED) + (SELECT 1 UNION SELECT 2)",
    notice: ["DROP TABLE IF EXISTS absent", /Note: Unknown table/],
    procedure: "CREATE PROCEDURE p() BEGIN DO 1; SELECT 7 n; END; CALL p()",
  },
};

DIALECTS.MySQL = {
  ...DIALECTS.MariaDB,
  // MySQL has no endless series, so the rows of a large join are counted as they are sent.
  many: "WITH RECURSIVE t (k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM t WHERE k < 1000) " +
    "SELECT CAST(@n := COALESCE(@n, 0) + 1 AS UNSIGNED) AS n FROM t a, t b, t c, t d",
  copy: "INSERT INTO a SELECT n FROM a",
  waysToWrite: [
    "SET SESSION TRANSACTION READ WRITE; COMMIT; DELETE FROM a",
    "START TRANSACTION READ WRITE; DELETE FROM a; COMMIT",
    "SET transaction_read_only = 0; DROP TABLE a",
  ],
};

for (const [title, kind] of Object.entries(SERVERS)) {
  testUnlessMissing(missingFor(kind), `dashboard sql on ${title}`, async (t) => {
    await using server = await startServer(kind, { tls: true });
    await using home = new Home();
    const dialect = DIALECTS[title];
    home.env.SHOP_PASSWORD = PASSWORD;
    const profile = (changes = {}) => {
      const settings = { ...server.settings, password: "${SHOP_PASSWORD}", ...changes };
      home.write("DD/config/sql-dashboard/shop.json", JSON.stringify(settings));
    };
    const sql = (text, ...flags) => home.run(["sql", "shop", text, "-o", "csv", ...flags]);
    const count = () => server.query("SELECT count(*) FROM a");
    profile();

    await t.step("statements, notices and routines", async () => {
      const made = await sql("CREATE TABLE a (n int); INSERT INTO a VALUES (1), (2), (3)");
      assert.equal(made.stderr, "3 rows changed.\n");
      assert.equal((await sql("SELECT n, n FROM a WHERE n > 9")).stdout, "n,n\n");
      assert.match((await sql(dialect.notice[0])).stderr, dialect.notice[1]);
      assert.equal((await sql(dialect.procedure)).stdout, "n\n7\n");
      assert.match((await sql("SELECT 1;\nSELECT nothing_here")).stderr, /^Line 2: .*nothing_here/);
    });

    await t.step("a limit stops a query, but not a change", async () => {
      assert.equal((await sql(dialect.many, "--limit", "2")).stdout, "n\n1\n2\n");
      const ownLimit = await sql(`${dialect.many} LIMIT 999999999999; SELECT 3 m`, "--limit", "1");
      assert.equal(ownLimit.stdout, "n\n1\n\nm\n3\n");
      const numbers = Array.from({ length: 5000 }, (_, index) => index + 1);
      assert.equal((await sql(`${dialect.many} LIMIT 5000`)).stdout, `n\n${numbers.join("\n")}\n`);
      const copy = `SELECT n FROM a; ${dialect.copy}`;
      assert.equal((await sql(copy, "--limit", "1")).code, 0);
      assert.equal(await count(), "6");
    });

    await t.step("an open transaction is rolled back, and that is said", async () => {
      assert.match((await sql("BEGIN; DELETE FROM a")).stderr, /rolled back/);
      assert.match((await sql("BEGIN; DELETE FROM a; SELEC")).stderr, /rolled back/);
      assert.equal(await count(), "6");
      assert.equal((await sql("BEGIN; DELETE FROM a WHERE n = 1; COMMIT")).code, 0);
      assert.equal(await count(), "4");
    });

    await t.step("the server refuses changes on a read-only profile", async () => {
      profile({ read_only: true });
      for (const script of ["DELETE FROM a", "DROP TABLE a", ...dialect.waysToWrite]) {
        assert.match((await sql(script)).stderr, dialect.refusal, script);
      }
      assert.equal((await sql("SELECT count(*) n FROM a")).stdout, "n\n4\n");
      profile();
    });

    await t.step("a timeout and Ctrl-C end the query on the server", async () => {
      assert.equal((await sql(kind.slow, "--timeout", "2")).code, 124);
      await server.untilSlowQueries(0);
      const flood = await sql(dialect.many, "--timeout", "1");
      assert.equal(flood.stderr, "Line 1: Stopped at the timeout of 1 s.\n");
      const args = ["sql", "shop", kind.slow, "--timeout", "0"];
      const place = { cwd: home.path, env: home.env, clearEnv: true };
      const child = new Deno.Command(EXECUTABLE, { args, ...place, stderr: "null" }).spawn();
      await server.untilSlowQueries(1);
      child.kill("SIGINT");
      assert.equal((await child.status).code, 130);
      await server.untilSlowQueries(0);
    });

    await t.step("a certificate is verified on request", async () => {
      profile({ tls: "verify" });
      assert.match((await sql("SELECT 1")).stderr, /Cannot connect to .*(certificate|issuer)/i);
      profile({ tls: "verify", host: "127.0.0.1", ca_file: `${server.folder}/cert.pem` });
      assert.deepEqual((await sql("SELECT 1 n")).stdout, "n\n1\n");
      // The certificate is for the address alone.
      profile({ tls: "verify", host: "localhost", ca_file: `${server.folder}/cert.pem` });
      assert.match(
        (await sql("SELECT 1")).stderr,
        /Cannot connect to .*localhost.*(cert|name)/is,
      );
    });

    await t.step("a URL works, and notices survive a failure", async () => {
      const { driver, host, port, user, database } = server.settings;
      const url = `${driver}://${user}:${encodeURIComponent(PASSWORD)}@${host}:${port}/${database}`;
      const { stderr } = await home.run(["sql", url, dialect.warnsAndFails]);
      assert.match(stderr, /^warning: .*bad.*\nLine 1: /is);
    });

    if (kind.driver === "mysql") {
      await t.step("a variable compares with a column, in a new or an older database", async () => {
        const script = "CREATE TABLE words (s text); INSERT INTO words VALUES ('é🙂'); " +
          "SET @wanted = 'é🙂'; SELECT s FROM words WHERE s = @wanted";
        for (const database of ["shop", "older"]) {
          profile({ database });
          assert.equal((await sql(script)).stdout, "s\né🙂\n", database);
        }
      });
    }

    if (title === "MySQL") {
      await t.step("a first login without TLS says what to change", async () => {
        const newcomer = { user: "newcomer", password: "first time", database: undefined };
        profile({ ...newcomer, tls: "off" });
        assert.match((await sql("SELECT 1")).stderr, /secure connection.*\nSet "tls" to "require"/);
        profile({ ...newcomer, tls: "require" });
        assert.equal((await sql("SELECT 1 n")).stdout, "n\n1\n");
      });
    }

    await t.step("a failure to connect names its cause", async () => {
      profile({ password: "not this one" });
      const { stderr } = await sql("SELECT 1");
      assert.match(stderr, /password/);
      assert.doesNotMatch(stderr, /not this one/);
      profile({ port: freePort() });
      assert.match((await sql("SELECT 1")).stderr, /nothing listens there/);
    });
  });
}
