// Every format, as people, Windows and spreadsheets save it.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readValue } from "./support.ts";

const SAMPLES = {
  json: ['{\n  "name": "José",\n  "n": 1\n}\n', { name: "José", n: 1 }],
  yaml: ["name: José\ntext: |\n  a\n  b\n", { name: "José", text: "a\nb\n" }],
  toml: ['name = "José"\ntext = """\na\nb"""\n', { name: "José", text: "a\nb" }],
  properties: ["name=José\nlong=a\\\n  b\n", { name: "José", long: "ab" }],
  ini: ["[s]\nname = José\n", { _global: {}, s: { name: "José" } }],
  csv: ['name,note\nJosé,"a, b"\n', [["name", "note"], ["José", "a, b"]]],
  xml: ["<a>\n  <name>José</name>\n</a>\n", { a: { name: "José" } }],
};

const SAVINGS = {
  "clean": (text) => text,
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "in UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "in UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "between blank lines": (text) => `\n\n${text}\n\n`,
};

for (const [format, [text, expected]] of Object.entries(SAMPLES)) {
  Deno.test(`${format} reads the same however it is saved`, async () => {
    for (const [how, save] of Object.entries(SAVINGS)) {
      assert.deepEqual(await readValue(format, save(text)), expected, how);
    }
  });
}

const CYRILLIC = Buffer.from("a=1\nb=\xcf\xf0\xe8\xe2\xe5\xf2\n", "latin1");

Deno.test("another code page is refused with its place and the flag, which settles it", async () => {
  await assert.rejects(readValue("properties", CYRILLIC), /line 2[^]*--encoding/);
  const named = await readValue("properties", CYRILLIC, { encoding: "windows-1251" });
  assert.equal(named.b, "Привет");
  await assert.rejects(readValue("ini", "a=1", { encoding: "klingon" }), /Unknown encoding/);
});

Deno.test("a damaged byte or a binary file is refused, but a written U+FFFD is data", async () => {
  const damaged = Buffer.concat([Buffer.from("a=éé"), Buffer.from([0xeb])]);
  await assert.rejects(readValue("properties", damaged), /line 1: it is not UTF-8/);
  await assert.rejects(readValue("properties", "key=value\0"), /not UTF-8 text/);
  assert.deepEqual(await readValue("properties", "a=\ufffd"), { a: "\ufffd" });
});

Deno.test("XML follows its declared encoding, unless the bytes rule that out", async () => {
  const declared = (label, text) => `<?xml version="1.0" encoding="${label}"?><a>${text}</a>`;
  const latin9 = Buffer.from(declared("ISO-8859-15", "\xa4"), "latin1");
  assert.deepEqual(await readValue("xml", latin9), { a: "€" });
  assert.deepEqual(await readValue("xml", declared("utf-16", "é")), { a: "é" });
});
