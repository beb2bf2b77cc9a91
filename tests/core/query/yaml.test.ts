import assert from "node:assert/strict";
import * as fc from "fast-check";
import { stringify } from "yaml";
import { YamlBuilder } from "../../../core/query/formats/yaml-builder.ts";
import { yamlParts } from "../../../core/query/formats/yaml-parts.ts";
import { parsePath, walk } from "../../../core/query/path.ts";
import { openSource, readDocuments } from "../../../core/query/read.ts";
import { Selection } from "../../../core/query/selection.ts";
import { toBytes } from "../../../runtime/text/decode.ts";
import { read, SEEDED } from "./support.ts";

async function withNotes(text) {
  const notes = [];
  return [await read("yaml", text, {}, (note) => notes.push(note)), notes.join("\n")];
}

Deno.test("YAML that is valid but probably a mistake is read as text, with a note", async () => {
  const samples = [
    [
      "a: 1\nb: {{ x.y | f(1, 2) }}",
      '{"a":1,"b":"{{ x.y | f(1, 2) }}"}',
      /placeholder }} at line 2/,
    ],
    ["a:\n\xa0\xa0b: 1", '{"a":null,"\xa0\xa0b":1}', /no-break space \(U\+00A0\) at line 2/],
    ["a: 2031-02-30", '{"a":"2031-02-30"}', /date that does not exist at line 1/],
    ["a: [2032-02-29, 1234-56-78-9]", '{"a":["2032-02-29","1234-56-78-9"]}', /^$/],
  ];
  for (const [text, expected, note] of samples) {
    const [value, notes] = await withNotes(text);
    assert.equal(value, expected);
    assert.match(notes, note);
  }
});

const LONG_LIST = `items:\n${"  - id: 1\n    tags: [a, b]\n".repeat(1300)}`;

Deno.test("a YAML error gives the line of the mistake, also far into a file", async () => {
  const mistakes = [
    ["b:2\n\n# note\nc: 3\n", 1, "implicit map keys need"],
    ['b: "open\nc: 3\n', 2, "missing closing"],
    ["b: {{ x }}/y\n", 1, "template's placeholder"],
    ["b:\xa02\nc: 3\n", 1, "no-break space"],
    ["b: 1\nb: 2\n", 2, "repeated"],
    ["b: !!timestamp 2031-02-30\n", 1, "no such date"],
  ];
  for (const [before, lines] of [["a: 1\n", 1], [LONG_LIST, 2601]]) {
    for (const [text, line, problem] of mistakes) {
      const expected = new RegExp(`at line ${lines + line},[^]*${problem}`);
      await assert.rejects(read("yaml", before + text), expected);
    }
  }
});

/** The documents and notes, or "refused"; and how many parts it took. */
function readInParts(text, partLength) {
  const notes = [];
  const source = { name: "sample", text, options: {}, note: (note) => notes.push(note) };
  try {
    const parts = [...yamlParts(source, partLength)];
    const builder = new YamlBuilder(source, parts.values());
    const documents = [...builder.documents(Selection.ALL)];
    builder.notes.report();
    return { result: { documents, notes }, partCount: parts.length };
  } catch {
    return { result: "refused", partCount: 0 };
  }
}

const LINES = [
  ...["- a", "-", "- - a", "- K: v", "- K:", "K: v", "K: v", "K:", "K: |", "K: |+", "K: >2"],
  ...["K: &a", "K: *a", "&b K: v", "K: !t", '"K": "a', 'b"', "K: [a,", "b]", "K: {{ x }}", "<<:"],
  ...["# note", "", "text", "---", "...", "? - a", ": v", "%YAML 1.2"],
];
const line = fc.tuple(fc.constantFrom("", "", "  "), fc.constantFrom(...LINES));
const typed = fc.array(line, { minLength: 2, maxLength: 5 }).map((lines) => {
  return lines.map(([indent, text], at) => `${indent}${text.replace("K", `k${at}`)}\n`).join("");
});
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(typed, fc.integer()),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("a", "b", "a.b", "0"), tie("value")),
  ),
}));
const written = fc.tuple(value, fc.boolean()).map(([root, indentSeq]) => {
  return stringify(root, { indentSeq });
});

Deno.test("YAML that is parsed in parts reads as it does whole", () => {
  let cut = 0;
  function assertSame(text) {
    const { result, partCount } = readInParts(text, 1);
    if (partCount > 1) cut++;
    assert.deepEqual(result, readInParts(text, Infinity).result, text);
  }
  ["a: 1\n...\nb: 2\n", "? - a\n  - b\n: c\n", 'a: "x\n  b: y"\nc: 1\n'].forEach(assertSame);
  fc.assert(fc.property(fc.oneof(typed, written), assertSame), { ...SEEDED, numRuns: 1500 });
  assert.ok(cut > 200, `only ${cut} were cut`);
});

Deno.test("keeping only what a path needs does not change where it leads", async () => {
  const steps = fc.array(fc.constantFrom("a", "b", "0", "1", "-1"), { maxLength: 3 });
  async function assertSame(text, query) {
    const source = openSource("yaml", { name: "sample", bytes: toBytes(text) });
    const path = parsePath(query);
    const [whole] = await readDocuments("yaml", source);
    const [part] = await readDocuments("yaml", source, new Selection(path));
    const reached = ({ value, trail, missing }) => [trail, missing ?? value];
    assert.deepEqual(reached(walk(part, path)), reached(walk(whole, path)));
  }
  await assertSame("x: {y: &base {a: [1]}}\nb: {<<: *base}", "b.a.0");
  const property = fc.asyncProperty(written, steps.map((keys) => keys.join(".")), assertSame);
  await fc.assert(property, SEEDED);
});
