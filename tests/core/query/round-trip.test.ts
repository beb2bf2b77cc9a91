// What each output format writes, its reader gives back.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parse } from "yaml";
import { formatResults } from "../../../core/query/output.ts";
import { documentsOf, readValue, SEEDED } from "./support.ts";

const WORDS = [
  ...["=", "<<", "~", "no", "On", "y", "null", "true", "0755", "1e3", "1_000", "1:30", ".inf"],
  ...["2024-01-02", "2031-02-30", "{{ a }}", "---", "...", "- ", ": ", " #", "__proto__", "sep="],
];
const SIGNS = [..."ab1 .,;|:#?&*!%@\\\"'[]{}\t\r\n\x1b\x7f\x85\xa0\u2028\ufeffé😀"];
const text = fc.string({ unit: fc.constantFrom(...WORDS, ...SIGNS), maxLength: 4 });
const number = fc.oneof(fc.integer(), fc.constantFrom(1.5, -0.25, 1e21, 1e-7));
const plain = (value) => JSON.parse(JSON.stringify(value));

function valuesOf(...scalars) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, text, number, fc.boolean(), ...scalars),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(text, tie("value"), { maxKeys: 3 }),
    ),
  })).value.map(plain);
}

const anyValue = valuesOf(fc.constant(null));
const documents = fc.array(anyValue, { minLength: 1, maxLength: 3 });
const check = (...parts) => fc.assert(fc.asyncProperty(...parts), SEEDED);

for (const format of ["json", "yaml"]) {
  Deno.test(`${format} reads back the documents that were written`, async () => {
    await check(documents, fc.boolean(), async (values, compact) => {
      const written = await formatResults(values, { format, compact });
      assert.deepEqual(plain(await documentsOf(format, written)), values, written);
    });
  });
}

Deno.test("a YAML 1.1 reader gets the same values", async () => {
  await check(anyValue, fc.boolean(), async (value, compact) => {
    const written = await formatResults([value], { format: "yaml", compact });
    assert.deepEqual(plain(parse(written, { version: "1.1" })), value, written);
  });
  const risky = ["=", "<<", "n", "1,000", "0X1F", ":name", "2031-02-30", "a\tb", "\ta\nb"];
  const expected = risky.map((word) => `- ${JSON.stringify(word)}\n`).join("");
  assert.equal(await formatResults([risky], { format: "yaml" }), expected);
  const written = await formatResults([1e-7, 1.5e-7, "a\nb\n"], { format: "yaml" });
  assert.equal(written, '!!float 1e-7\n---\n1.5e-7\n---\n"a\\nb\\n"\n');
});

Deno.test("JSON Lines read back as the items of the list that was written", async () => {
  await check(documents, async (items) => {
    const written = await formatResults([items], { format: "jsonl" });
    assert.equal(written.split("\n").length, items.length + 1);
    assert.deepEqual(plain(await documentsOf("json", written)), items);
  });
});

Deno.test("TOML reads back the table that was written", async () => {
  await check(fc.dictionary(text, valuesOf(), { maxKeys: 4 }).map(plain), async (table) => {
    const written = await formatResults([table], { format: "toml" });
    assert.deepEqual(await readValue("toml", written), table, written);
  });
});

// A cell that a spreadsheet would obey is the one thing that is changed on purpose.
const cell = text.filter((value) => !/^(?:\s*[=@+-]|[\t\r]|sep=)/.test(value));

Deno.test("CSV reads back the rows that were written", async () => {
  const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { maxLength: 4 });
  await check(rows, async (table) => {
    const written = await formatResults([table], { format: "csv" });
    assert.deepEqual(await readValue("csv", written), table, written);
  });
});

Deno.test("CSV reads back the records that were written", async () => {
  const names = fc.uniqueArray(cell.filter(Boolean), { minLength: 1, maxLength: 3 });
  const tables = names.chain((keys) => {
    const record = fc.tuple(...keys.map((key) => cell.map((value) => [key, value])));
    return fc.array(record.map(Object.fromEntries), { minLength: 1, maxLength: 3 });
  });
  await check(tables, async (records) => {
    const written = await formatResults([records], { format: "csv" });
    assert.deepEqual(await readValue("csv", written, { header: true }), records, written);
  });
});
