import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatExample, updateExample } from "../../../core/envcheck/example.ts";
import { brokenRules } from "../../../core/envcheck/rules.ts";
import { parseSchema } from "../../../core/envcheck/schema.ts";
import { expandEntry } from "../../../runtime/env/expand.ts";
import { parseEnv } from "../../../runtime/env/parse.ts";
import { SEEDED } from "../query/support.ts";

const CASES = [
  [{ type: "int" }, ["42", "-1", "9007199254740993"], ["4.2", "1e3", "0x10", " ", "12abc"]],
  [{ type: "float" }, ["3.14", "1e-3", ".5"], ["3,14", "NaN", "1e999", " "]],
  [{ type: "bool" }, ["true", "False", "1", "no", "ON"], ["2", "maybe"]],
  [
    { type: "url" },
    ["https://example.test", "sqlite:///a.db", "mongodb://a:1,b:2/c", "jdbc:mysql://a/b"],
    ["example.test", "localhost:80", "http://", "http://a b"],
  ],
  [{ type: "email" }, ["a+b@example.test"], ["a@b", "a b@example.test"]],
  [{ type: "json" }, ['{"a": 1}', "null"], ["{a: 1}"]],
  [{ type: "list", max_length: 2 }, ["a, b", '["a,b","c"]', "[::1],b"], ["a,b,c", '["a"']],
  [{ type: "path" }, ["~/media"], ["a\nb"]],
  [{ min_length: 2, max_length: 2 }, ["😀😀"], ["😀", "abc"]],
  [{ type: "int", min: 0, max: 10 }, ["0", "10"], ["-1", "11"]],
  [{ type: "int", choices: [1, 2] }, ["1", "02"], ["3"]],
  [{ type: "list", choices: ["a", "b"] }, ["b,a"], ["a,c"]],
];

Deno.test("each type and rule accepts and refuses what it should", () => {
  for (const [options, good, bad] of CASES) {
    const [variable] = parseSchema({ A: options }, "schema");
    const accepted = [...good, ...bad].filter((text) => brokenRules(variable, text).length === 0);
    assert.deepEqual(accepted, good);
  }
});

Deno.test("all the mistakes of a schema are reported, without its defaults", () => {
  const schema = {
    "A": { type: "integer" },
    "B": { requierd: true },
    "C": { type: "int", min: 2, max: 1 },
    "D": { min: 1 },
    "E": { type: "int", secret: true, default: "hunter2" },
    "F": "int",
    "G H": {},
    "I": { type: "int", choices: ["x"] },
  };
  const expected = [
    "A: type must be one of str, int",
    'B: there is no option "requierd" (did you mean required?)',
    "C: min is above max",
    "D: min does not apply",
    "E: the default must be a whole number",
    "F: expected its options",
    "G H: a name has",
    "I: each choice must be",
  ];
  assert.throws(() => parseSchema(schema, "schema"), ({ message }) => {
    assert.deepEqual(expected.filter((text) => !message.includes(text)), []);
    return !message.includes("hunter2");
  });
});

Deno.test("an example reads back as its defaults, whatever its descriptions hold", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."aB= #$\\\"'\n\ré") });
  const property = fc.asyncProperty(text, text, async (value, description) => {
    const example = formatExample(parseSchema({ A: { default: value, description } }, "schema"));
    const values = parseEnv(example, "example").map((entry) => expandEntry(entry, { env: {} }));
    assert.deepEqual(await Promise.all(values), [value]);
  });
  await fc.assert(property, SEEDED);
});

Deno.test("a schema takes every name that a .env file can set", () => {
  const names = ["app.name", "queue-name", "hosts[0]"];
  const schema = Object.fromEntries(names.map((name) => [name, {}]));
  assert.deepEqual(parseSchema(schema, "schema").map(({ name }) => name), names);
});

Deno.test("an example follows its schema until it is edited, and then keeps the edits", () => {
  const schema = (document) => parseSchema(document, "schema");
  const first = formatExample(schema({ A: { default: "1" } }));
  const next = schema({ A: { type: "int", default: 2 }, B: {} });
  assert.equal(updateExample(first, next).text, formatExample(next));
  const { text, differing } = updateExample(first.replace("A=1", "A=7 # ask Ops"), next);
  assert.match(text, /type=int, optional\]\nA=7 # ask Ops\n\n.*\nB=\n$/);
  assert.deepEqual(differing, ["A"]);
});
