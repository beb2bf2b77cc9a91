import assert from "node:assert/strict";
import { fromRequest } from "../../../core/templates/request-value.ts";
import { assertFails, render } from "./support.ts";

const RUNAWAYS = [
  ["BLOCK b; INCLUDE b; END; INCLUDE b", /recursion/],
  ["MACRO m GET m; m", /recursion/],
  ["t = '[' _ '% t | eval %' _ ']'; t | eval", /recursion/],
  ["s = 'x'; FOREACH [1..99]; s = s _ s; END", /text grew/],
  ["s = 'x'; s.repeat(99999999999)", /text grew/],
  ["s = 'x'; s = s.repeat(999999); FOREACH [1..99]; s; END", /text grew/],
  ["s = 'x'; s = s.repeat(9999); s.replace('', s)", /text grew/],
  ["1 | format('%999999999d')", /text grew/],
  ["s = 'x'; s = s.repeat(9999999); SWITCH 1; CASE [s, s]; END", /text grew/],
  ["s = 'x '; s.repeat(999999) | collapse", /parts to rewrite/],
  ["l = [1..99999999999]", /list grew/],
  ["l = [1]; l.99999999 = 1", /list grew/],
  ["l = [1]; l.first(99999999)", /list grew/],
  ["l = [1]; FOREACH [1..99]; CALL l.import(l); END", /list grew/],
  ["s = 'x'; s = s.repeat(9999999); l = []; FOREACH [1..999]; l.push(s _ 1); END", /much data/],
  ["s = 'x'; s = s.repeat(9999999); FOREACH n IN [1..999]; $n = ''; $n = s _ n; END", /much data/],
  ["FOREACH [1..9999]; wait; END", /called code more than/],
];

Deno.test("runaways are stopped, and TRY cannot hide that", async () => {
  const variables = { wait: () => Promise.resolve("") };
  for (const [code, message] of RUNAWAYS) {
    await assertFails(render(`[% TRY; ${code}; CATCH; END %]`, variables), message);
  }
  await assertFails(render("[% WHILE 1; END %]"), /more than 1000 times/);
});

Deno.test("a long render lets others run, and is stopped in the end", async () => {
  let timerRan = false;
  setTimeout(() => timerRan = true);
  const source = "[% MACRO m(n) GET n ? m(n - 1) _ m(n - 1) : ''; m(60) %]";
  await assertFails(render(source), /still working|much data/);
  assert.ok(timerRan);
});

Deno.test("a regular expression that backtracks without end is stopped", async () => {
  const variables = { q: fromRequest(`${"a".repeat(80)}!`), p: fromRequest("^(a+)+$") };
  for (const code of ["q.match(p)", "q.list.grep(p)", "q | replace(p, '')"]) {
    await assertFails(render(`[% ${code} %]`, variables), /took too long/);
  }
  assert.equal(await render("[% q.replace('a+', 'b') %]", variables), "b!");
});

Deno.test("deep nesting is an error, not a crash", async () => {
  for (const piece of ["(", "[", "!", "a.", "1 + ", "IF 1; ", "a = ", "a | ", "a ? a : ", "f("]) {
    await assertFails(render(`[% ${piece.repeat(50_000)} %]`), /line 1: .*(nested|too long)/);
  }
});

Deno.test("large honest work is within the limits", async () => {
  const rows = Array.from({ length: 10_000 }, (_, id) => ({ id }));
  const source = `[% all = []; FOREACH row IN rows;
    text = text _ "<td>$row.id</td>"; CALL all.import([row]); END; text.length; ' '; all.size %]`;
  assert.equal(await render(source, { rows }), "128890 10000");
});
