import assert from "node:assert/strict";
import { Home } from "../../support/home.ts";
import { ask } from "../../support/http.ts";
import { testWith } from "../../support/needs.ts";

const HTMX = { "HX-Request": "true" };

const CASES = [
  ["[% PERL %]print $stash->{n} + 1[% END %]", "3"],
  ["[% PERL %]$stash->set(z => $stash->get('n') * 2)[% END; z %]", "4"],
  ["[% PERL %]print PERLOUT $stash->get('page.id') =~ /^case/[% END %]", "1"],
  ["[% eval('print $snow, length $snow') %]", "é☃2"],
  ['[% TRY; PERL %]die "low\\n"[% END; CATCH; error.info; END %]', "low"],
  ["[% '1 + 2 # a sum' | perl %]", "3"],
  ["[% func() %]|[% method %]", "|"],
  ["[% method('File::Spec::Unix', 'catfile', 'a', snow) %]", "a/é☃"],
  ["[% method('Tide', 'times', n).join('+') %]", "2+4"],
  ["[% method('Tide', 'absent') %]|[% method('No::Such', 'new') %]", "|"],
  ["[% method('Tide', 'same', q) %]", "&lt;b&gt;"],
];
const TIDE = "sub Tide::times { $_[1], 2 * $_[1] } sub Tide::same { $_[1] } 1;";

testWith(["perl"], "a template's Perl runs in the process of the page's blocks", async () => {
  await using home = new Home();
  const url = await home.serve();
  const render = async (id, html) => {
    const page = `STASH: n => 2, snow => 'é☃'\n---\nHTML: ${html}\n---\nCODE1: ${TIDE}`;
    home.write(`DD/dashboards/${id}`, page);
    return (await ask(`${url}/app/${id}?q=%3Cb%3E`, { headers: HTMX })).text;
  };
  for (const [index, [html, expected]] of CASES.entries()) {
    assert.equal(await render(`case-${index}`, html), expected, html);
  }
  assert.match(await render("warns", "[% eval('warn q(ebb); print 1') %]"), /^1<pre.*ebb/);
  assert.match(await render("chosen", "[% method('Tide', q) %]"), /cannot become code/);
});
