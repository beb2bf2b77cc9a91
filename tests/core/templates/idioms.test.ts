import assert from "node:assert/strict";
import { fromRequest } from "../../../core/templates/request-value.ts";
import { Home } from "../../support/home.ts";
import { assertFails, render } from "./support.ts";

Deno.test("idioms that Template Toolkit knows give their values", async () => {
  const cases = [
    ["l = ['a', 'b', 'c']; at = [2, 0, 9]; l.$at.join('+')", "c+a+"],
    ["h = { a => 1, b => 2 }; k = ['b', 'a']; h.$k.join", "2 1"],
    ["BLOCK b; x; END; PROCESS b import = { x => 1 }; x", "11"],
    ["TRY; TRY; THROW a 'b'; CATCH; THROW $error; END; CATCH a; error.info; END", "b"],
    ["inc(4); dec(4); inc('az'); inc('Zz')", "53baAAa"],
    [`"it's (a*b)!" | uri; '/(a)' | url`, "it%27s%20%28a%2Ab%29%21/%28a%29"],
    ["TRY; 'a' | shout; CATCH; error.type; END", "undef"],
    ["l = ['x' .. 'ab']; l.join", "x y z aa ab"],
    ["BLOCK b; component.name; component.caller; END; INCLUDE b", "bpage"],
    ["BLOCK a; BLOCK b; 'in'; END; END; INCLUDE a/b", "in"],
    [`t = "it's"; t.html; t.xml`, "it&#39;sit&apos;s"],
    ["t = 'AB ab'; t.replace('(?^ix: a b # pair\n)', '-'); t.match('(?i)(?^:(a))').0", "- -a"],
  ];
  for (const [code, output] of cases) assert.equal(await render(`[% ${code} %]`), output, code);
});

Deno.test("the date plugin formats as strftime does", async () => {
  const cases = [
    ["d.format(0)", "00:00:00 01-Jan-1970"],
    [
      "d.format(1609592645, '%a %A %B %e|%-d|%l %p %j %y %%')",
      "Sat Saturday January  2|2| 1 PM 002 21 %",
    ],
    ["d.format(1609592645, '%G-%V %U %W %u %z %s')", "2020-53 00 00 6 +0000 1609592645"],
    ["d.format(time = -1, format = '%c')", "Wed Dec 31 23:59:59 1969"],
    ["d.format('2024-02-29 08:05:00', '%F %T')", "2024-02-29 08:05:00"],
    ["d.format('08:05:00 29/2/2024', '%F %R')", "2024-02-29 08:05"],
    ["d.format(0, '%A', 'de_DE.UTF-8')", "Donnerstag"],
    ["d.format(0, '<b>' _ q)", "<b>&lt;1970"],
    ["TRY; d.format('some other day'); CATCH date; 'bad'; END", "bad"],
  ];
  for (const [code, output] of cases) {
    const source = `[% USE d = date(gmt = 1); ${code} %]`;
    assert.equal(await render(source, { q: fromRequest("<%Y") }), output, code);
  }
  await assertFails(render("[% USE date; date.format(0, '%Q') %]"), /%Q is not supported/);
  await assertFails(render("[% USE date; date.calc.Today %]"), /date.calc is not supported/);
});

Deno.test("what is not supported is an error that CATCH cannot hide", async () => {
  await using home = new Home();
  home.write("parts/table.tt", "[% USE table(rows) %]");
  const options = { includeFolders: [home.at("parts")] };
  await assertFails(render("[% TRY; INCLUDE table.tt; CATCH; END %]", {}, options), /USE table/);
  await assertFails(render("[% TAGS {{ }} >> %]"), /outline tags are not supported/);
  const cases = [
    ["'a' | stdout", /the filter stdout is not supported/],
    ["'a' | redirect('b')", /the filter redirect is not supported/],
    ["rows = [{}]; rows.reverse.name = 'a'", /cannot assign through "reverse"/],
    ["'[' _ '% TAGS template1 %' _ ']' | eval", /template1 is not supported/],
  ];
  for (const [code, message] of cases) {
    await assertFails(render(`[% TRY; ${code}; CATCH; END %]`), message);
  }
});
