import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatBookmark, parseBookmark } from "../../../core/pages/bookmark.ts";
import { canonicalStash, formatStash, parseStash } from "../../../core/pages/stash.ts";

const SEEDED = { seed: 20_310_405, numRuns: 2000 };
const RULE = `:${"-".repeat(80)}:`;

const pieces = fc.constantFrom(
  ...["TITLE:", "html:", "STASH:", "NOTE:", "FORM:", "FORM.TT:", "CODE2:", "CODE10:", "LANG:"],
  ...["\n", "\n", "\r\n", " ", "\n---\n", "---", RULE, "\n=== HTML ===\n", "=== NOTE ==="],
  ...["a => 1,", "'a b' => '010',", "# why", '{"n": 1.50, "t": true}', "[% x %]", "é", "\\", "'"],
);
const texts = fc.array(fc.oneof({ arbitrary: pieces, weight: 6 }, fc.string()), { maxLength: 30 })
  .map((parts) => parts.join(""));

Deno.test("parse, write, parse gives the same page, and writing again changes nothing", async () => {
  await fc.assert(
    fc.property(fc.constantFrom("HTML: ", "=== HTML ===\n"), texts, (head, text) => {
      const first = parseBookmark(head + text)?.bookmark;
      const written = formatBookmark(first);
      const second = parseBookmark(written);
      const meaning = (page) => ({ ...page, stash: parseStash(page.stash) ?? page.stash });
      assert.deepEqual(meaning(second.bookmark), meaning(first));
      assert.deepEqual(second.ignored, []);
      assert.equal(formatBookmark(second.bookmark), written);
    }),
    SEEDED,
  );
});

Deno.test("any stash reads back as it was written", async () => {
  const { hash } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string({ unit: "grapheme" }),
      fc.integer(),
      fc.constantFrom(null, 0.5, 1e-7, "010", "a\\'b"),
      fc.array(tie("value"), { maxLength: 4 }),
      tie("hash"),
    ),
    hash: fc.dictionary(fc.string(), tie("value"), { maxKeys: 4, noNullPrototype: true }),
  }));
  const readsBack = (stash) => assert.deepEqual(parseStash(formatStash(stash)), stash);
  await fc.assert(fc.property(hash, readsBack), { ...SEEDED, numRuns: 500 });
});

Deno.test("a stash reads Perl's other spellings without running anything", () => {
  const text = `n => 1 + 2 * 3, s => 'a' . "b\\n", w => [qw(x y), (1, 2)], q => q{a{b}}, # note`;
  assert.deepEqual(parseStash(text), { n: 7, s: "ab\n", w: ["x", "y", 1, 2], q: "a{b}" });
  assert.deepEqual(parseStash("id => 9007199254740993"), { id: "9007199254740993" });
  assert.deepEqual(parseStash('{"id": 9007199254740993}'), { id: "9007199254740993" });
  assert.equal(parseStash("who => `whoami`"), null);
  assert.equal(parseStash(`deep => ${"[".repeat(100_000)}`), null);
});

Deno.test("a stash is left as typed when the canonical form would lose something", () => {
  for (const text of ["a => 1 # why", "n => 1+2", "v => 1.10", '{"on": true}', "a => 'unclosed"]) {
    assert.equal(canonicalStash(text), text);
  }
  assert.equal(canonicalStash(`z => "010", "a b" => 1`), "'a b' => 1,\nz => '010'");
});

Deno.test("blocks run in numeric order, and what no section uses is reported", () => {
  const { bookmark, ignored } = parseBookmark(
    "CODE10: ten\n---\nCODE2: two\n---\nprose\n---\nTITLE: old\n---\ntitle: new",
  );
  assert.deepEqual(bookmark.code.map(({ source }) => source), ["two", "ten"]);
  assert.equal(bookmark.title, "new");
  assert.deepEqual(ignored, ["prose", "TITLE: old"]);
});

Deno.test("banners are the only heads of a page that has them", () => {
  const { bookmark } = parseBookmark("=== DESCRIPTION ===\nnote\n=== HTML ===\na\n---\nb\n");
  assert.deepEqual([bookmark.note, bookmark.html], ["note", "a\n---\nb"]);
  assert.equal(parseBookmark("HTML: <pre>\n=== Results ===\n</pre>").bookmark.html.length, 28);
});

Deno.test("a page that opens with a section head keeps a banner as text", () => {
  const { bookmark } = parseBookmark("TITLE: Help\n---\nHTML: <pre>\n=== NOTE ===\n</pre>");
  assert.deepEqual([bookmark.title, bookmark.html], ["Help", "<pre>\n=== NOTE ===\n</pre>"]);
});
