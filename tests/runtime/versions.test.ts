import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import {
  listVersionedFiles,
  listVersions,
  moveVersions,
  removeKeepingVersion,
  restoreVersion,
  saveKeepingVersion,
} from "../../runtime/files/versions.ts";
import { Home } from "../support/home.ts";

const keptTexts = (runtime, file) =>
  listVersions(runtime, file).map(({ path }) => Deno.readTextFileSync(path));

Deno.test("the last 20 versions are kept, owner-only, and an unchanged save adds none", async () => {
  await using home = new Home();
  const [runtime, file] = [await home.runtime(), home.at("DD/dashboards/notes")];
  assert.equal(saveKeepingVersion(runtime, file, "0"), null);
  for (let count = 1; count <= 25; count++) saveKeepingVersion(runtime, file, `${count}`);
  assert.equal(saveKeepingVersion(runtime, file, "25"), null);
  assert.deepEqual(keptTexts(runtime, file), Array.from({ length: 20 }, (_, n) => `${24 - n}`));
  const [{ path, number }] = listVersions(runtime, file);
  assert.equal(number, 25);
  assert.ok(path.startsWith(home.at(".local/state/developer-dashboard/")));
  assert.equal(Deno.statSync(path).mode & 0o777, 0o600);
});

Deno.test("a save, a removal and a restore can each be undone, also after a rename", async () => {
  await using home = new Home();
  const [runtime, file] = [await home.runtime(), home.write("a", "first")];
  assert.throws(() => restoreVersion(runtime, file), /No earlier version/);
  saveKeepingVersion(runtime, file, "second");
  removeKeepingVersion(runtime, file);
  assert.equal(exists(file), false);
  const afterRestore = (number?: number) => {
    restoreVersion(runtime, file, number);
    return home.read(file);
  };
  assert.deepEqual([afterRestore(), afterRestore(), afterRestore()], ["second", "first", "second"]);
  assert.equal(afterRestore(1), "first");
  assert.throws(() => afterRestore(9), /no version 9[^]*Choose one of 4, 3, 2, 1/);
  const before = keptTexts(runtime, file);
  moveVersions(runtime, file, home.at("b"));
  assert.deepEqual(keptTexts(runtime, home.at("b")), before);
  assert.deepEqual(listVersionedFiles(runtime), [home.at("b")]);
});

Deno.test("a file is left alone when its version cannot be kept", async () => {
  await using home = new Home();
  home.env.XDG_STATE_HOME = home.write("not-a-folder", "");
  const [runtime, file] = [await home.runtime(), home.write("a", "precious")];
  assert.throws(() => saveKeepingVersion(runtime, file, "new"), /not-a-folder/);
  assert.equal(home.read(file), "precious");
});

Deno.test("a link stays a link, whether its target is there, missing or away", async () => {
  await using home = new Home();
  const [runtime, link] = [await home.runtime(), home.at("config.json")];
  Deno.symlinkSync("dotfiles/config.json", link);
  assert.throws(() => saveKeepingVersion(runtime, link, "1"), /is a link to .*not there/);
  assert.equal(exists(home.at("dotfiles")), false);
  Deno.mkdirSync(home.at("dotfiles"));
  for (const text of ["2", "3"]) saveKeepingVersion(runtime, link, text);
  assert.ok(Deno.lstatSync(link).isSymlink);
  assert.equal(home.read("dotfiles/config.json"), "3");
  assert.deepEqual(keptTexts(runtime, link), ["2"]);
});

Deno.test("a command that replaces an entry says how to get it back, and that works", async () => {
  await using home = new Home();
  const commands = ["path add it /", "link add it /app/", "api add --key it --secret "];
  for (const command of commands) {
    const run = (value: string) => home.run(`${command}${value}`.split(" "));
    assert.doesNotMatch((await run("first")).stderr, /Replaced/);
    const file = command.startsWith("api") ? "DD/config/api.json" : "DD/config/config.json";
    const before = home.read(file);
    const [, undo] = /^Replaced .*"it"\. To get it back: (.*)$/m.exec((await run("next")).stderr)!;
    await home.exec(["sh", "-c", undo]);
    assert.equal(home.read(file), before);
  }
});
