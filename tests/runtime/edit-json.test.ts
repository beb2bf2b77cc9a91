import assert from "node:assert/strict";
import * as fc from "fast-check";
import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { setInJson } from "../../runtime/config/json-text.ts";
import { parseUserJson } from "../../runtime/config/user-json.ts";
import { Home } from "../support/home.ts";

const lines = (...all: string[]) => all.join("\n");

Deno.test("a new entry goes after the comments of the last one", () => {
  assert.equal(
    setInJson(lines("[", "  1 // one", "  // 2", "]"), [-1], { a: 3 }),
    lines("[", "  1, // one", "  // 2", "  {", '    "a": 3', "  }", "]"),
  );
  assert.equal(
    setInJson(lines("{", '\t"a": 1, // one', "}"), ["b", "c"], 2),
    lines("{", '\t"a": 1, // one', '\t"b": {', '\t\t"c": 2', "\t},", "}"),
  );
  assert.equal(setInJson('{"a":[1 /* one */]}', ["a", -1], [2]), '{"a":[1, /* one */ [2]]}');
  assert.equal(setInJson('{"a": null}', ["a", "b"], 1), '{"a": {"b":1}}');
});

Deno.test("a removed entry takes its own comments with it, and no others", () => {
  const [a, b, c] = ['  "a": 1, // A', lines("  // B above", '  "b": 2, // B'), '  "c": 3 // C'];
  const text = lines("{", "  // Heading", "", a, b, c, "}");
  const without = (key) => setInJson(text, [key], undefined);
  assert.equal(without("a"), lines("{", "  // Heading", b, c, "}"));
  assert.equal(without("b"), text.replace(`${b}\n`, ""));
  assert.equal(without("c"), text.replace(`, // B\n${c}`, " // B"));
});

Deno.test("of a key that is there twice, the one that counts changes, and both are removed", () => {
  assert.equal(setInJson('{"a":1,"a":2}', ["a"], 3), '{"a":1,"a":3}');
  assert.equal(setInJson('{"a":1,"a":2}', ["a"], undefined), "{}");
});

Deno.test("a list that is replaced keeps the comments of what stays, and CRLF stays", async () => {
  await using home = new Home();
  const listOf = (...entries) => ['{"list": [', ...entries, "]}", ""].join("\r\n");
  const file = home.write("a.json", listOf('  "a", // A', '  "c", // C', '  "d" // D'));
  editJsonFile(await home.runtime(), file, () => [[["list"], ["a", "b", "c"]]]);
  assert.equal(home.read(file), listOf('  "a", // A', '  "b",', '  "c" // C'));
});

Deno.test("wherever the comments and line breaks are, the edit gives the right value", () => {
  const gap = fc.constantFrom("", " ", "\n", "\n\n  ", " // a, ]\n", " /* ,\n\n] */ ", "/**/");
  const gaps = fc.array(gap, { minLength: 30, maxLength: 30 });
  const edit = fc.constantFrom("remove", "insert", "replace");
  fc.assert(
    fc.property(fc.nat(4), fc.nat(4), fc.boolean(), gaps, edit, (size, at, comma, gaps, edit) => {
      const list: unknown[] = Array.from({ length: size }, (_, index) => index);
      const tokens = [..."[" + list.join() + (comma && size ? ",]" : "]")];
      const text = tokens.map((token, index) => token + gaps[2 * index] + gaps[2 * index + 1]).join(
        "",
      );
      const value = edit === "remove" ? undefined : { new: ["x"] };
      list.splice(at, edit === "insert" ? 0 : 1, ...value ? [value] : []);
      const edited = setInJson(text, [at], value, edit === "insert");
      assert.deepEqual(parseUserJson(edited, "edited"), list);
    }),
    { numRuns: 2000 },
  );
});
