// Seeded property tests of the `.env` grammar.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { expandEntry } from "../../runtime/env/expand.ts";
import { parseEnv } from "../../runtime/env/parse.ts";
import { UserError } from "../../runtime/errors.ts";

const SEEDED = { seed: 20_261_220, numRuns: 500 };

const textFrom = (units, maxLength = 16) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength });
const name = fc.stringMatching(/^[A-Za-z_]\w{0,8}$/);
const anyValue = textFrom("aA_1 =#/*\\\"'${}:-n\t\né😀");
const filler = fc.constantFrom("", "\n", '# a="\n', "  // b='\n", "/* c=1\nd=2 */\n");

async function valuesOf(text, env = {}) {
  const scope = { env, home: "/home/me", callPerl: () => Promise.resolve("") };
  const entries = parseEnv(text, "sample.env");
  return await Promise.all(entries.map((entry) => expandEntry(entry, scope)));
}

const doubleQuoted = (value) => `"${value.replace(/["\\$]/g, "\\$&")}"`;

Deno.test("a quoted value reads back exactly, in any layout", async () => {
  const layout = fc.tuple(
    fc.constantFrom("", "export ", "  "),
    fc.constantFrom("=", " = "),
    fc.constantFrom("", "  ", " # note"),
  );
  const property = fc.asyncProperty(
    name,
    anyValue,
    layout,
    async (key, value, [start, is, end]) => {
      const literal = value.replaceAll("'", "");
      const line = (written) => `${start}${key}${is}${written}${end}\n`;
      const text = line(doubleQuoted(value)) + line(`'${literal}'`);
      assert.deepEqual(await valuesOf(text), [value, literal]);
    },
  );
  await fc.assert(property, SEEDED);
});

Deno.test("a bare value is the rest of its line, up to a comment", async () => {
  const bare = fc.stringMatching(/^[a-z][a-z=/\\"' ]{0,8}[a-z](#[a-z])?$/);
  const property = fc.asyncProperty(bare, async (value) => {
    assert.deepEqual(await valuesOf(`A=${value}\nB= ${value} # note`), [value, value]);
  });
  await fc.assert(property, SEEDED);
});

Deno.test("each entry knows its line, past comments and values of several lines", async () => {
  const property = fc.property(fc.array(fc.tuple(filler, name, anyValue)), (entries) => {
    let text = "";
    const expected = entries.map(([before, key, value]) => {
      const line = (text + before).split("\n").length;
      text += `${before}${key}=${doubleQuoted(value)}\n`;
      return [key, line];
    });
    assert.deepEqual(parseEnv(text, "sample.env").map(({ key, line }) => [key, line]), expected);
  });
  await fc.assert(property, SEEDED);
});

Deno.test("what a reference gives is never expanded again", async () => {
  const property = fc.asyncProperty(anyValue, async (value) => {
    const text = 'X=$V\nX="${V}"\nX=${UNSET:-${V}}\nX=${V:-else}';
    const values = await valuesOf(text, { V: value, A: "again" });
    assert.deepEqual(values, [value, value, value, value || "else"]);
  });
  await fc.assert(property, SEEDED);
});

Deno.test("any text is read, or refused with a line and without its content", async () => {
  const noise = textFrom(["A", "A=", "hunter2", "export ", "${", ..." =#/*\\\"'$}:-~\n"], 20);
  const property = fc.asyncProperty(noise, async (text) => {
    await valuesOf(text.replaceAll("hunter2", "@hunter2")).catch((error) => {
      assert.ok(error instanceof UserError, error);
      const line = Number(/^Cannot read sample\.env at line (\d+):/.exec(error.message)?.[1]);
      assert.ok(line >= 1 && line <= text.split("\n").length);
      assert.doesNotMatch(error.message, /hunter2/);
    });
  });
  await fc.assert(property, { ...SEEDED, numRuns: 3000 });
});
