import assert from "node:assert/strict";
import { destructiveStatements, mayHoldPassword } from "../../../core/sql/risks.ts";

const CASES = {
  postgres: {
    asks: [
      "drop table a",
      "/* x */ TRUNCATE a",
      "ALTER TABLE a DROP COLUMN b",
      "DELETE FROM a -- WHERE id = 1",
      "UPDATE a SET b = (SELECT c FROM d WHERE e)",
      "UPDATE a SET b = ' WHERE '",
      "WITH gone AS (DELETE FROM a RETURNING n) SELECT * FROM gone WHERE n > 1",
      "WITH x AS (SELECT 1 WHERE true) DELETE FROM a",
      "EXPLAIN ANALYZE DELETE FROM a",
      "EXPLAIN (BUFFERS, ANALYSE) UPDATE a SET b = 1",
      "CREATE TABLE b AS WITH gone AS (DELETE FROM a RETURNING n) SELECT * FROM gone",
      "COPY (DELETE FROM a RETURNING n) TO '/tmp/a'",
      "MERGE INTO a USING b ON true WHEN MATCHED THEN DELETE",
      "DO $$ BEGIN DELETE FROM a; PERFORM 1 WHERE true; END $$",
      "DO LANGUAGE plpgsql $x$ BEGIN IF true THEN TRUNCATE a; END IF; END $x$",
      "DO $$ BEGIN EXECUTE 'DELETE FROM ' || 'a'; END $$",
      "DO 'BEGIN DELETE FROM a; END'",
      "DO $$ wipe() $$ LANGUAGE plperl",
      "CALL wipe()",
      "EXECUTE wipe",
    ],
    runs: [
      "DELETE FROM a WHERE b",
      "SELECT 'DROP TABLE a' FOR UPDATE",
      "SELECT call, a.delete FROM a FOR NO KEY UPDATE",
      "INSERT INTO a VALUES (1) ON CONFLICT (n) DO UPDATE SET b = 1",
      "MERGE INTO a USING b ON a.n = b.n WHEN MATCHED THEN UPDATE SET c = 1",
      "CREATE TABLE a (b int REFERENCES c ON DELETE CASCADE ON UPDATE SET NULL)",
      "CREATE TEMP TABLE a (b int) ON COMMIT DROP",
      "CREATE TRIGGER t AFTER UPDATE OR DELETE ON a EXECUTE FUNCTION f()",
      "GRANT SELECT, DELETE, TRUNCATE ON a TO b",
      "ALTER DEFAULT PRIVILEGES GRANT DELETE ON TABLES TO b",
      "EXPLAIN DELETE FROM a",
      "EXPLAIN ANALYZE DELETE FROM a WHERE b",
      "DO $$ BEGIN RAISE NOTICE 'drop'; DELETE FROM a WHERE b; END $$",
    ],
  },
  mysql: {
    asks: [
      "ANALYZE FORMAT=JSON DELETE FROM a",
      "SET STATEMENT max_statement_time = 1 FOR UPDATE a SET b = 1",
      "/*!40000 DROP TABLE a */",
      "DELIMITER $$\nBEGIN NOT ATOMIC DELETE FROM a; SELECT 1 FROM b WHERE c; END$$",
      "CREATE OR REPLACE TABLE a (n int)",
      "ALTER TABLE a TRUNCATE PARTITION ALL",
      "EXECUTE IMMEDIATE 'DELETE FROM a'",
      "CALL wipe",
    ],
    runs: [
      "DO SLEEP(1)",
      "SELECT TRUNCATE(1.5, 0)",
      "INSERT INTO a VALUES (1) ON DUPLICATE KEY UPDATE b = 1",
      "CREATE OR REPLACE VIEW v AS SELECT 1",
      "CREATE PROCEDURE wipe() BEGIN DELETE FROM a; END",
    ],
  },
  sqlite: {
    asks: ["UPDATE OR REPLACE a SET b = 1"],
    runs: ["PRAGMA journal_mode = DELETE", "EXPLAIN QUERY PLAN DELETE FROM a"],
  },
};

for (const [driver, { asks, runs }] of Object.entries(CASES)) {
  Deno.test(`${driver}: only statements that can destroy everything need confirming`, () => {
    const asked = [...asks, ...runs].filter((sql) => destructiveStatements(sql, driver).length);
    assert.deepEqual(asked, asks);
  });
}

Deno.test("a password is told from a flag that is named after one", () => {
  const secret = ["SET a_password = 'x'", "dblink('password=1x')", "ALTER ROLE a PASSWORD 'x'"];
  const plain = ["WHERE must_reset_password = 1", "WHERE (has_password=false);"];
  assert.deepEqual([...secret, ...plain].filter(mayHoldPassword), secret);
});
