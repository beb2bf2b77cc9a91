import assert from "node:assert/strict";
import { Home } from "../../../support/home.ts";
import { testWith } from "../../../support/needs.ts";
import { pageText, render, visit } from "./support.ts";

const perlTest = (name, test) => testWith(["perl"], name, test);

perlTest("one perl serves a render's blocks and its template", async () => {
  await using home = new Home();
  const blocks = [
    "our $pid = $$; sub same { $pid == $$ ? 'same' : 'other' } hide { code => sub { 5 } }",
    "print '@@', same(), ' ', $code->(), '@@'; my $mine = 1;",
    "print $mine",
  ];
  const body = "@@[% eval('print same()') %] [% PERL %]print same()[% END %]@@";
  const { marked, errors } = await render(home, pageText("", blocks, body));
  assert.deepEqual(marked, ["same same", "same 5"]);
  assert.match(errors.join(), /"\$mine" requires explicit package name.* at CODE3 line 1/);
});

perlTest("text stays right whether Perl holds it as bytes or as characters", async () => {
  await using home = new Home();
  home.write("note", "Grüße ✓");
  const { marked, errors } = await render(
    home,
    pageText("", [
      "my $bytes = `cat note`; print '@@é@@', '@@→@@', \"\\@\\@é → $bytes\\@\\@\"; hide { note => $bytes }",
      "print '@@', length('é'), je(j({ k => 'é→' }))->{k}, unzip(zip('é→')->{raw}), '@@';",
    ], "@@[% note %]@@"),
  );
  assert.deepEqual([marked, errors], [["Grüße ✓", "é", "→", "é → Grüße ✓", "1é→é→"], []]);
});

perlTest("parameters reach blocks as text, and cannot break or script a page", async () => {
  await using home = new Home();
  home.write(
    "DD/dashboards/echo",
    pageText("", [
      "print '@@', join('', sort { $a <=> $b } 3, 1, 2), $a, htmx()->{target}, '@@'; +{ q => params()->{q} }",
    ]),
  );
  const url = await home.serve();
  const headers = { "HX-Request": "true", "HX-Target": "box" };
  const query = "a=A&q=%3Cscript%3Ex&_=1&stash=2&x%27%3Bdie%3B=1";
  const { marked, errors, document } = await visit(`${url}/app/echo?${query}`, { headers });
  assert.deepEqual([marked, errors], [["123Abox"], []]);
  assert.match(document, /q => '&lt;script>x'/);
});

perlTest("each way for a block to end", async (t) => {
  await using home = new Home();
  const endings = [
    ["die 'boom'", ["1"], /^boom at CODE2 line 1\.$/],
    ["stop('closed')", ["1"], /^closed$/],
    ["stop", ["1"], /^$/],
    ["warn 'careful'", ["1", "2", "3"], /^careful at CODE2 line 1\.$/],
    ["const x = 1;", ["1"], /does not compile.*LANG: ts/],
    ["const total = 1;", ["1"], /looks like TypeScript.*LANG: ts/],
    ["exit", ["1", "2"], /^$/],
    ["kill KILL => $$", ["1"], /^CODE2 ended its process with status 137\.$/],
    ["system 'cat'; <STDIN>; $\\ = ''; $, = '-'; select STDERR; 1", ["1", "2", "3"], /^$/],
    [
      "my $loop = {}; $loop->{me} = $loop; hide { loop => $loop, n => 9**9**9 }",
      ["1", "2", "3"],
      /^$/,
    ],
  ];
  for (const [source, printed, error] of endings) {
    await t.step(source, async () => {
      const blocks = ["print '@@1@@'", `print '@@2@@'; ${source}`, "print '@@3@@'"];
      const { marked, errors } = await render(home, pageText("", blocks, "@@body@@"));
      assert.deepEqual(marked, ["body", ...printed]);
      assert.match(errors.join("\n"), error);
    });
  }
});

Deno.test("with no perl, the page says so and names LANG: ts", async () => {
  await using home = new Home();
  await home.output(["version"]);
  const text = pageText("", ["print 1"], "@@body@@");
  const { marked, errors } = await render(home, text, { env: { PATH: home.bin } });
  assert.deepEqual(marked, ["body"]);
  assert.match(errors[0], /no perl on PATH.*LANG: ts/s);
});

perlTest(
  "a template's PERL has PERLOUT and dotted paths, and is not told to change language",
  async () => {
    await using home = new Home();
    const perl = "$stash->set('user.pets.1', 'eel'); $stash->set('new.name', 'n'); " +
      "print PERLOUT $stash->get('user.pets.0'), $stash->get('user.none.0') // '-'";
    const body = `[% user = { pets => ['cat'] } %]@@[% PERL %]${perl}[% END %]` +
      "[% user.pets.1 %][% new.name %]@@";
    assert.deepEqual((await render(home, pageText("", [], body))).marked, ["cat-eeln"]);
    const broken = await render(home, pageText("", [], "[% PERL %]print (;[% END %]"));
    assert.match(broken.errors.join(), /syntax error/);
    assert.doesNotMatch(broken.errors.join(), /LANG/);
  },
);
