import assert from "node:assert/strict";
import * as fc from "fast-check";
import { fromRequest } from "../../../core/templates/request-value.ts";
import { assertFails, render } from "./support.ts";

const ESCAPED = "&lt;i&gt;&amp;&#39;&quot;";
const q = fromRequest(`<i>&'"`);

Deno.test("a request value is escaped once, and the author's markup never", async () => {
  const ways = [
    `'<b>'; q; '</b>'`,
    `'<b>'; q | html; '</b>'`,
    `'<b>' _ q.html _ '</b>'`,
    `"<b>$q</b>" | lower | trim | truncate(99)`,
    `q | format('<b>%s</b>')`,
    `l = ['<b>', q, '</b>']; l.reverse.reverse.join('')`,
    `s = '<b>X</b>'; s.replace('X', q)`,
    `q.replace('(.+)', '<b>$1</b>')`,
    `s = "<b>,$q,</b>"; s.split(',').join('').chunk(2).join('')`,
    `s = "x<b>$q</b>"; s.match('x(.*)').0`,
    `MACRO bold(x) GET "<b>$x</b>"; bold(q)`,
    `s = BLOCK; '<b>'; q; '</b>'; END; s.substr(0)`,
    `BLOCK bold; "<b>$content</b>"; END; WRAPPER bold; q; END`,
    `BLOCK bold; "<b>$content</b>"; END; WRAPPER bold; q | html; END`,
    `TRY; THROW x "<b>$q</b>"; CATCH; error.info; END`,
    `h.$q = 1; "<b>$h.keys.0</b>"`,
    `'<b>'; same([q]).0; '</b>'`,
  ];
  for (const way of ways) {
    assert.equal(await render(`[% ${way} %]`, { q, same: (x) => x }), `<b>${ESCAPED}</b>`, way);
  }
  assert.equal(await render("[% q | raw %]", { q }), `<i>&'"`);
});

Deno.test("the request's keys are escaped too, even when copied into a stash", async () => {
  const params = fromRequest({ "<a>": "1", "<b>": "", "<c>": ["2"] });
  const source = "[% FOREACH p IN h; p.key; END; h.x = 1; h.keys.0 %]";
  for (const h of [params, { ...params }]) {
    assert.equal(await render(source, { h }), "&lt;a&gt;&lt;b&gt;&lt;c&gt;&lt;a&gt;");
  }
  assert.equal(JSON.stringify(params), '{"<a>":"1","<b>":"","<c>":["2"]}');
});

Deno.test("a caught error does not carry the request's markup into the page", async () => {
  for (const code of ["INCLUDE $q", "1 | $q", "q.match(q _ '(')", "q.$q = 1", "THROW $q 'x'"]) {
    const output = await render(`[% TRY; ${code}; CATCH; error; END %]`, { q });
    assert.ok(output.includes(ESCAPED), output);
  }
});

Deno.test("request text cannot become code, but Perl can read it", async () => {
  const runPerl = (code, { q }) => Promise.resolve({ output: code, variables: { q, copy: q } });
  const variables = { q, n: fromRequest("12") };
  for (const code of ["eval(q)", "PERL; q; END", "PERL; q | html; END", "q | eval", "q | perl"]) {
    await assertFails(render(`[% ${code} %]`, variables, { runPerl }), /cannot become code/);
  }
  assert.equal(
    await render("[% eval(n); q; copy %]", variables, { runPerl }),
    `12${ESCAPED}${ESCAPED}`,
  );
});

const STEPS = [
  ...[
    "upper",
    "ucfirst",
    "trim",
    "collapse",
    "truncate(6)",
    "indent('-')",
    "repeat(2)",
    "uri",
    "url",
  ]
    .map((filter) => `v = v | ${filter}`),
  ...[
    "substr(1, 4)",
    "substr(1, 1, v)",
    "chunk(-2).reverse.join",
    "split('').sort.unique.join('')",
    "replace('(.)(.)', '$2$1')",
    "replace('a', v)",
    "match('.', 1).first(3).join",
    "remove('\\s')",
  ].map((method) => `v = v.${method}`),
  "v = v | format('%9.5s')",
  "v = v ? v _ v.length : 'none'",
  "v = v || v + 1",
  "h = { $v => 1 }; v = h.keys.0",
];

function escape(text) {
  const entities = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
  return text.replace(/[&<>"']/g, (special) => entities[special]);
}

Deno.test("whatever is done to it, a request value acts as a string and ends escaped", async () => {
  const texts = fc.string({ unit: fc.constantFrom(..."<>&\"'a0 \né🚢"), maxLength: 8 });
  const steps = fc.array(fc.constantFrom(...STEPS), { maxLength: 4 });
  const property = fc.asyncProperty(texts, steps, async (text, chosen) => {
    const source = `[% ${chosen.join("; ")}; v %]`;
    const unmarked = await render(source, { v: text });
    assert.equal(await render(source, fromRequest({ v: text })), escape(unmarked));
  });
  await fc.assert(property, { seed: 7, numRuns: 1000 });
});
