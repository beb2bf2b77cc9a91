import assert from "node:assert/strict";
import { openApp } from "../../support/app.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { pageText, readDocument } from "../pages/code/support.ts";

const CODE = String.raw`
  package Counter { sub up { ++$_[0]{n} } sub name { uc $_[0]{name} } sub as_list { [ 7, 8 ] } }
  package Odd { use overload cmp => sub { 0 }; }
  my $count = bless { n => 0, name => 'b', guest => params->{q} }, 'Counter';
  hide({
    count => $count, all => [ $count, bless { name => 'a' }, 'Counter' ],
    odd => bless( [ 5, 6 ], 'Odd' ), word => qr/ (B\w+) /xi,
    pair => sub { ( 1, 2 ) }, same => sub { $_[0] }, kind => sub { ref $_[0] },
    underline => sub { sub { "<u>$_[0]</u>" } },
    named => sub { $_[0]{size} }, fail => sub { die "no <luck>\n" }, nested => { twice => sub { 2 * shift } },
  })`;

async function show(home: Home, templates: string[], query = "") {
  const body = templates.map((code) => `@@[% ${code} %]@@`).join("\n");
  home.write("DD/dashboards/sample", pageText("perl", [CODE], body));
  await using app = await openApp(home);
  return readDocument(await (await app.request(`/app/sample${query}`)).text());
}

testWith(["perl"], "a template calls the subs and objects of a Perl block", async () => {
  await using home = new Home();
  const cases = [
    ["count.up; count.up; count.n; count.name; count.keys.size", "122B3"],
    ["pair.join('+'); nested.twice(4); named(size = 3)", "1+283"],
    ["kind(count); same(count).name", "CounterB"],
    ["count.first.name; count.unknown", "B"],
    ["odd.1; odd.join('+')", "65+6"],
    ["FOREACH n IN count; n; END; FOREACH c IN all.sort('name'); c.name; END", "78AB"],
    ["text = 'a bell'; text.match(word).0", "bell"],
    ["TRY; fail; CATCH; error.info.trim; END", "no &lt;luck&gt;"],
    ["'a' | $underline; q | $underline", "<u>a</u><u>&lt;i&gt;</u>"],
    ["count.guest; same(q)", "&lt;i&gt;&lt;i&gt;"],
    [`eval('print $count->up'); count.n`, "33"],
    ["FOREACH [1 .. 1100]; CALL count.up; END; count.n", "1103"],
  ];
  const { marked, errors } = await show(home, cases.map(([code]) => code), "?q=<i>");
  assert.deepEqual([errors, marked], [[], cases.map(([, output]) => output)]);
});

testWith(["perl"], "what could come out wrong with an object is an error", async () => {
  await using home = new Home();
  const errorOf = async (code) => (await show(home, [`TRY; ${code}; CATCH; END`])).errors[0];
  assert.match(await errorOf("count + 1"), /\+ cannot take a Counter object/);
  assert.match(await errorOf("count.n = 1"), /cannot set .* on a Perl value/);
  assert.deepEqual((await show(home, ["count.$q"], "?q=n")).marked, ["0"]);
  assert.match((await show(home, ["count.$q"], "?q=up")).errors[0], /cannot choose the method/);
});

testWith(
  ["perl"],
  "code that would change Template Toolkit itself is told that it cannot",
  async () => {
    await using home = new Home();
    const addMethod = "$Template::Stash::LIST_OPS->{sum} = sub { 1 }; 1";
    const load = `require '${home.write("Sums.pm", addMethod)}'`;
    await using app = await openApp(home);
    for (const code of [addMethod, load, `hide({ items => sub { ${load} } })`]) {
      home.write("DD/dashboards/sample", pageText("perl", [code], "[% items.sum %]"));
      const { errors } = readDocument(await (await app.request("/app/sample")).text());
      assert.match(errors[0], /Template::Stash .* cannot change them/, code);
    }
  },
);
