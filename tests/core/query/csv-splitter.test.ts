import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { readValue, SEEDED } from "./support.ts";

const OPTIONS = { ...SEEDED, numRuns: 1000 };
const delimiters = fc.constantFrom(",", ";", "\t", "|", "^", "]");
const pieces = fc.constantFrom(",", ";", "\t", "^", '"', '""', "\n", "\r\n", "\r", "a", "b", "🐟");
const texts = fc.string({ unit: pieces });
const withContent = (rows) => rows.filter((row) => row.some((cell) => cell.trim()));

function libraryRows(text, delimiter) {
  try {
    const lineEnds = ["\r\n", "\n", "\r"];
    return parse(text, { delimiter, record_delimiter: lineEnds, relax_column_count: true });
  } catch {
    return null;
  }
}

Deno.test("whatever csv-parse accepts, we read as it does", async () => {
  let accepted = 0;
  const agrees = fc.asyncProperty(texts, delimiters, async (text, delimiter) => {
    const expected = libraryRows(text, delimiter);
    if (!expected) return;
    accepted++;
    const rows = await readValue("csv", text, { delimiter });
    assert.deepEqual(withContent(rows), withContent(expected));
  });
  await fc.assert(agrees, OPTIONS);
  assert.ok(accepted > OPTIONS.numRuns / 5, `only ${accepted} were accepted`);
});

Deno.test("any quoted cells are given back, whatever ends the rows", async () => {
  const tables = fc.array(fc.array(texts, { minLength: 1, maxLength: 4 }), { maxLength: 4 });
  const lineEnds = fc.constantFrom("\n", "\r\n", "\r");
  const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
  const givesBack = fc.asyncProperty(tables, delimiters, lineEnds, async (rows, delimiter, end) => {
    const text = rows.map((row) => row.map(quote).join(delimiter)).join(end);
    assert.deepEqual(await readValue("csv", text, { delimiter }), rows);
  });
  await fc.assert(givesBack, SEEDED);
});
