import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { splitRegular } from "../../../core/query/formats/csv-regular.ts";

const OPTIONS = { seed: 4180, numRuns: 3000 };
const delimiters = fc.constantFrom(",", ";", "\t", "|", "^", "]");
const pieces = fc.constantFrom(",", ";", "\t", "^", '"', '""', "\n", "\r\n", "\r", " ", "a", "🐟");
const texts = fc.string({ unit: pieces });
const withContent = (rows) => rows.filter((row) => row.some(Boolean));

Deno.test("whatever the quick CSV reader accepts, it reads as the library does", () => {
  let accepted = 0;
  const agrees = fc.property(texts, delimiters, (text, delimiter) => {
    const rows = splitRegular(text, delimiter);
    if (!rows) return;
    accepted++;
    const options = { delimiter, record_delimiter: ["\n", "\r\n"], relax_column_count: true };
    assert.deepEqual(withContent(rows), withContent(parse(text, options)));
  });
  fc.assert(agrees, OPTIONS);
  assert.ok(accepted > OPTIONS.numRuns / 5, `only ${accepted} were accepted`);
});

Deno.test("the quick CSV reader gives back any quoted cells", () => {
  const tables = fc.array(fc.array(texts, { minLength: 1 }), { minLength: 1 });
  const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
  const givesBack = fc.property(tables, delimiters, (rows, delimiter) => {
    const text = rows.map((row) => row.map(quote).join(delimiter)).join("\r\n");
    assert.deepEqual(splitRegular(text, delimiter), rows);
  });
  fc.assert(givesBack, OPTIONS);
});
