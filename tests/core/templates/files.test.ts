import assert from "node:assert/strict";
import { Home } from "../../support/home.ts";
import { assertFails, render } from "./support.ts";

function renderIn(home, source) {
  return render(source, {}, { includeFolders: [home.at("near"), home.at("far")] });
}

Deno.test("the first folder that has a file wins, and an edit shows at once", async () => {
  await using home = new Home();
  home.write("far/a.tt", "far");
  assert.equal(await renderIn(home, "[% INCLUDE a.tt %]"), "far");
  for (const text of ["one", "two"]) {
    home.write("near/a.tt", text);
    assert.equal(await renderIn(home, "[% INCLUDE a.tt %]"), text);
  }
});

Deno.test("a file saved on Windows reads as a clean one", async () => {
  await using home = new Home();
  const text = "\ufeff[% 'é' -%]\r\nb\r\n";
  const units = Uint16Array.from(text, (character) => character.charCodeAt(0));
  home.write("near/2nd-café.tt", new Uint8Array(units.buffer));
  assert.equal(await renderIn(home, "[% INCLUDE 2nd-café.tt %]"), "éb\n");
});

Deno.test("no path or link leads outside the folders", async () => {
  await using home = new Home();
  const outside = home.write("near-by/private.txt", "private");
  home.write("near/real.tt", "real");
  Deno.symlinkSync(outside, home.at("near/file"));
  Deno.symlinkSync(home.at("near-by"), home.at("near/folder"));
  Deno.symlinkSync("real.tt", home.at("near/alias.tt"));
  for (const name of [outside, "../near-by/private.txt", "file", "folder/private.txt"]) {
    for (const directive of ["INCLUDE", "INSERT", "PROCESS"]) {
      await assertFails(renderIn(home, `[% ${directive} '${name}' %]`), /the page folders/);
    }
  }
  assert.equal(await renderIn(home, "[% INCLUDE alias.tt %]"), "real");
});

Deno.test("an error in an included file names that file and its line", async () => {
  await using home = new Home();
  home.write("near/syntax.tt", "\n\n[% IF %]");
  home.write("near/sum.tt", "\n[% 1 / 0 %]");
  await assertFails(renderIn(home, "[% INCLUDE syntax.tt %]"), /"syntax.tt", line 3/);
  await assertFails(renderIn(home, "[% INCLUDE sum.tt %]"), /"sum.tt", line 2/);
  const caught = await renderIn(home, "[% TRY; INCLUDE syntax.tt; CATCH file; error.info; END %]");
  assert.match(caught, /^parse error - syntax.tt line 3: /);
});
