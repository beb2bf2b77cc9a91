import assert from "node:assert/strict";
import { BUILT_IN_WORDS } from "../../cli/frame/registry.ts";
import { replacedCommands } from "../../cli/frame/reserved-names.ts";
import { Home } from "../support/home.ts";

const SAYS_MINE = '#!/bin/sh\necho "mine $*"';

Deno.test("a user's command replaces a new built-in one, and never one of the Perl program's", async () => {
  await using home = new Home();
  for (const word of BUILT_IN_WORDS) home.writeExecutable(`DD/cli/${word}`, SAYS_MINE);
  const replaced = replacedCommands(await home.runtime()).map(({ name }) => name);
  for (const name of ["status", "env", "sql", "http", "inspect", "trust", "builtin"]) {
    assert.ok(replaced.includes(name), name);
  }
  for (const name of ["jq", "pjq", "ps1", "serve", "help"]) assert.ok(!replaced.includes(name));
});

Deno.test("builtin reaches the built-in command, without the hooks of the user's", async () => {
  await using home = new Home();
  const file = home.writeExecutable("DD/cli/trust/run", SAYS_MINE);
  home.writeExecutable("DD/cli/trust/10-hook", "#!/bin/sh\necho hook");
  home.writeExecutable("DD/cli/builtin", SAYS_MINE);
  home.write("a.json", '{"a": 1}');
  assert.equal(await home.output(["trust", "--list"]), "hook\nmine --list\n");
  assert.doesNotMatch(await home.output(["builtin", "trust", "--list"]), /hook|mine/);
  assert.equal(await home.output(["builtin", "jq", "a.json", "a"]), "1\n");
  assert.equal(await home.output(["builtin", "other"]), "mine other\n");
  assert.ok((await home.output(["which", "trust"])).startsWith(`COMMAND ${file}\n`));
  const complete = (...words) => home.output(["complete", `${words.length}`, "d", ...words]);
  assert.equal(await complete("trust", "--l"), "");
  assert.equal(await complete("builtin", "trust", "--l"), "--list\n");
});

Deno.test("the notice of --env names the spelling that reaches the built-in command", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/env", SAYS_MINE);
  home.write(".env", "A=1");
  const code = await home.output(["builtin", "env", "export", "bash"]);
  assert.match(code, /then run: dashboard builtin env allow/);
});

Deno.test("builtin names a mistake, and completes the built-in names", async () => {
  await using home = new Home();
  const { stderr, code } = await home.run(["builtin", "statsu"]);
  assert.match(stderr, /no built-in command "statsu"\.\nDid you mean: dashboard builtin status/);
  assert.equal(code, 1);
  assert.equal(await home.output(["complete", "2", "dashboard", "builtin", "insp"]), "inspect\n");
});

Deno.test("a skill's name alone runs its __init__, where no other command has the name", async () => {
  await using home = new Home();
  for (const skill of ["farm", "farm/skills/barn", "version", "own"]) {
    home.writeExecutable(`DD/skills/${skill}/cli/__init__`, `#!/bin/sh\necho "${skill} $*"`);
  }
  home.writeExecutable("DD/cli/own", SAYS_MINE);
  assert.equal(await home.output(["farm", "a"]), "farm a\n");
  assert.equal(await home.output(["farm.barn", "b"]), "farm/skills/barn b\n");
  assert.equal(await home.output(["own"]), "mine \n");
  assert.match(await home.output(["version"]), /^\d/);
  assert.equal(await home.output(["complete", "1", "dashboard", "far"]), "farm\nfarm.barn\n");
});
