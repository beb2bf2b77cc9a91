import assert from "node:assert/strict";
import { parseSource, withoutCredentials } from "../../skills/source.ts";
import { Home } from "../support/home.ts";

const nowhere = { cwd: "/nowhere", home: "/nowhere/home" };

Deno.test("each form of source gives its name, location and ref", () => {
  const cases = [
    ["browser", "browser", "https://github.com/manif3station/browser", null],
    ["team/notes#v1", "notes", "https://github.com/team/notes", "v1"],
    ["team/notes/", "notes", "https://github.com/team/notes", null],
    ["git@example.test:notes.git", "notes", "git@example.test:notes.git", null],
    ["https://example.test/a/notes.git//", "notes", "https://example.test/a/notes.git//", null],
    ["file:///srv/notes/.git", "notes", "file:///srv/notes/.git", null],
    ["~/notes/#release/2", "notes", "/nowhere/home/notes", "release/2"],
    [" ./my notes/ ", "my notes", "/nowhere/my notes", null],
  ];
  for (const [text, ...expected] of cases) {
    const { name, location, ref } = parseSource(text, nowhere);
    assert.deepEqual([name, location, ref], expected, text);
  }
});

Deno.test("a source with no usable name, or one that looks like an option, is refused", () => {
  const refused = ["", "/", "file:///", "file:///a/..", "file:///a/.", "a/..", "h:x/.git/..git"];
  const options = ["-x", "--upload-pack=x", "a/-b", "a#-b", "a#", "file:///a/.hidden", "a\nb"];
  for (const text of [...refused, ...options]) {
    assert.throws(() => parseSource(text, nowhere), /Cannot install/, text);
  }
});

Deno.test("a bare name means a folder only if that is a checkout", async () => {
  await using home = new Home();
  home.write("browser/file", "");
  home.write("c#/.git/HEAD", "");
  const place = { cwd: home.path, home: home.path };
  assert.equal(parseSource("browser", place).kind, "repository");
  assert.equal(parseSource("c#", place).text, home.at("c#"));
});

Deno.test("a token in an address is not shown", () => {
  assert.equal(withoutCredentials("https://me:p@ss@example.test/a"), "https://example.test/a");
});
