import assert from "node:assert/strict";
import { read } from "./support.ts";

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
