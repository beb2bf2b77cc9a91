import assert from "node:assert/strict";
import * as fc from "fast-check";
import { splitScript } from "../../../core/sql/split.ts";

const EVERYWHERE = [
  "SELECT 'a;''b'",
  'SELECT 1 AS "a;b"',
  "SELECT 1 /* ; */ + 2",
  "SELECT 1 -- ; it's\n+ 2",
  "BEGIN",
  "CREATE TABLE event (begin int, trigger int)",
  "SELECT CASE WHEN 1 THEN 2 END",
];

const STATEMENTS = {
  sqlite: [
    "SELECT 'ends with \\', [a;b], `c;d`",
    "CREATE TRIGGER t AFTER INSERT ON a BEGIN\n UPDATE a SET begin = CASE WHEN 1 THEN new.end END;" +
    " DELETE FROM b; END",
  ],
  postgres: [
    "SELECT 'ends with \\', E'a\\';', e'''\\';'",
    "DO $$ BEGIN PERFORM 1; END $$",
    "SELECT $a$ $$; $a$, a$b$, $1",
    "SELECT /* /* ; */ ; */ 1 # 2",
    "CREATE RULE r AS ON INSERT TO a DO (DELETE FROM b; DELETE FROM c)",
    "CREATE OR REPLACE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END",
  ],
  mysql: [
    "SELECT 'a\\';', \"b\\\";\", `c;d`, 1--1",
    "SELECT 1 # it's ;\n+ 2",
    "/*!40101 SET NAMES utf8 */",
    "CREATE PROCEDURE p() BEGIN IF 1 THEN SELECT 1; END IF; BEGIN END; BEGIN SELECT 2; END; END",
    "CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW SET new.begin = 1",
  ],
};

for (const [driver, own] of Object.entries(STATEMENTS)) {
  Deno.test(`${driver}: statements come back as they were joined`, async () => {
    const gap = fc.constantFrom(";", " ;\n", ";;\r\n", "; -- it's; over\n", ";/* ; ' */");
    const parts = fc.array(fc.tuple(fc.constantFrom(...EVERYWHERE, ...own), gap));
    const property = fc.property(parts, (pairs) => {
      const texts = splitScript(pairs.flat().join(""), driver).map(({ text }) => text);
      assert.deepEqual(texts, pairs.map(([statement]) => statement));
    });
    await fc.assert(property, { seed: 9, numRuns: 300 });
  });
}

Deno.test("a statement knows its line, and an open quote takes the rest", () => {
  assert.deepEqual(splitScript("-- note\nSELECT\n1;\n\nSELECT 'a; SELECT 2", "sqlite"), [
    { text: "SELECT\n1", line: 2 },
    { text: "SELECT 'a; SELECT 2", line: 5 },
  ]);
});

Deno.test("MySQL's DELIMITER changes what ends a statement", () => {
  const script = "DELIMITER $$\nBEGIN NOT ATOMIC SELECT 1; END$$\ndelimiter ;\nSELECT 2; SELECT 3";
  const texts = splitScript(script, "mysql").map(({ text }) => text);
  assert.deepEqual(texts, ["BEGIN NOT ATOMIC SELECT 1; END", "SELECT 2", "SELECT 3"]);
});

Deno.test("a string may hold millions of escapes", () => {
  const content = "\\n".repeat(4_000_000) + ";";
  const strings = [["mysql", `'${content}'`], ["mysql", `"${content}"`], [
    "postgres",
    `E'${content}'`,
  ]];
  for (const [driver, string] of strings) {
    const lengths = splitScript(`SELECT ${string}; SELECT 1`, driver).map(({ text }) =>
      text.length
    );
    assert.deepEqual(lengths, ["SELECT ".length + string.length, "SELECT 1".length], driver);
  }
});
