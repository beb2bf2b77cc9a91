// Seeded property tests of the parsers that are our own.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatExactJson, parseExactJson } from "../../../core/query/exact-json.ts";
import { sliceAt } from "../../../core/query/formats/json-slice.ts";
import { formatResults } from "../../../core/query/output.ts";
import { formatTrail, parsePath, walk } from "../../../core/query/path.ts";
import { UserError } from "../../../runtime/errors.ts";
import { read, readValue, SEEDED } from "./support.ts";

const textFrom = (characters, maxLength = 12) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength });
const awkward = textFrom("ab01 .=:#!;\\\"'[]$du\t\né😀");
const plain = (value) => JSON.parse(JSON.stringify(value));

Deno.test("properties read back what Java would write", async () => {
  const unicode = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const escape = (text) => text.replace(/[\\ =:#!]/g, "\\$&").replace(/[^ -~]/g, unicode);
  const separator = fc.constantFrom("=", ":", " = ", "=\\\n   ");
  const property = fc.asyncProperty(fc.dictionary(awkward, awkward), separator, async (map, by) => {
    const lines = Object.entries(map).map(([key, value]) => escape(key) + by + escape(value));
    assert.deepEqual(await readValue("properties", lines.join("\n# note\\\n")), plain(map));
  });
  await fc.assert(property, SEEDED);
});

Deno.test("INI reads back its sections, whatever the blanks and comments", async () => {
  const name = fc.stringMatching(/^[a-z_][a-z._ -]{0,6}[a-z]$/);
  const value = textFrom('ab =:;#[]"\\é').map((text) => text.trim());
  const layout = fc.tuple(fc.constantFrom("", "\t"), fc.constantFrom("=", " = ", ": "));
  const sections = fc.dictionary(name, fc.dictionary(name, value));
  const property = fc.asyncProperty(sections, layout, async (map, [indent, separator]) => {
    const lines = Object.entries(map).flatMap(([section, keys]) => [
      `[${section}]`,
      ...Object.entries(keys).map(([key, text]) => indent + key + separator + text),
    ]);
    assert.deepEqual(await readValue("ini", lines.join("\n; note\n\n")), {
      _global: {},
      ...plain(map),
    });
  });
  await fc.assert(property, SEEDED);
});

Deno.test("any text is read, or refused with an explanation", async () => {
  const format = fc.constantFrom("properties", "ini", "csv", "json", "yaml", "toml", "xml");
  const noise = textFrom("a1 =:#;,\\u\"'[]{}<>&*!-?|\t\r\n", 30);
  const property = fc.asyncProperty(format, noise, async (name, text) => {
    await read(name, text).catch((error) => assert.ok(error instanceof UserError, error));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 3000 });
});

Deno.test("the path of a value leads to it, whatever its keys hold", async () => {
  const property = fc.property(fc.array(fc.oneof(awkward, fc.nat(3))), (trail) => {
    const wrap = (inner, key) =>
      typeof key === "number" ? [...Array(key).fill(null), inner] : { [key]: inner };
    const reached = walk(trail.reduceRight(wrap, "leaf"), parsePath(formatTrail(trail)));
    assert.deepEqual(reached, { value: "leaf", trail: [...trail] });
  });
  await fc.assert(property, SEEDED);
});

Deno.test("any key can be asked for as it is written", async () => {
  const key = awkward.filter((text) => !/^(?:\.?$|\$d)/.test(text));
  const property = fc.property(key, (text) => walk({ [text]: 1 }, parsePath(text)).value === 1);
  await fc.assert(property, { ...SEEDED, numRuns: 3000 });
});

const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(awkward, fc.integer(), fc.constantFrom(null, true, 1.5, 1e21)),
    fc.array(tie("node"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("a", "b", "a.b", "0"), tie("node")),
  ),
}));
const shortPath = fc.array(fc.constantFrom("a", "b", "0", "1", "-1"), { maxLength: 3 })
  .map((steps) => parsePath(steps.join(".")));

function walkedValue(text, path) {
  try {
    const { value, missing } = walk(JSON.parse(text), path);
    return missing === undefined ? value : undefined;
  } catch {
    return undefined;
  }
}

Deno.test("scanning JSON agrees with parsing it, also once it is damaged", async () => {
  const damage = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", ...',:"\\[]{}0-.e\n'));
  const property = fc.property(node, shortPath, damage, (value, path, [seed, cut, added]) => {
    const sound = JSON.stringify(value, null, seed % 2);
    const at = seed % sound.length;
    for (const text of [sound, sound.slice(0, at) + added + sound.slice(at + cut)]) {
      const slice = sliceAt(text, path);
      assert.deepEqual(slice && JSON.parse(slice), walkedValue(text, path), text);
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 5000 });
});

Deno.test("any number is printed as it was written, through JSON, YAML and TOML", async () => {
  const number = fc.stringMatching(
    /^(-?[1-9]\d{0,20}|0|-?0\.0{0,8}\d|[1-9]\.\d{1,20}([eE]-?\d{1,3})?)$/,
  );
  const property = fc.asyncProperty(number, awkward, async (digits, text) => {
    const json = `{"n":${digits},"s":${JSON.stringify(text)}}`;
    assert.equal(formatExactJson(parseExactJson(json), { indent: 0 }), json);
    for (const format of ["yaml", "toml"]) {
      assert.equal(
        await read(format, await formatResults([parseExactJson(json)], { format })),
        json,
      );
    }
  });
  await fc.assert(property, SEEDED);
});
