import assert from "node:assert/strict";
import { withBootstrapFirst } from "../../../core/doctor/bashrc.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

const GUARD = "case $- in\n    *i*) ;;\n      *) return;;\nesac\n";
const LOAD = 'eval "$(dashboard shell bash)"\n';

const modeOf = (path) => (Deno.statSync(path).mode! & 0o777).toString(8);
const summary = ({ findings }) => findings.map(({ check, level }) => `${check} ${level}`);

Deno.test("a new home is healthy, before init and after", async () => {
  await using home = new Home();
  assert.equal((await home.json(["doctor"])).ok, 1);
  await home.output(["init"]);
  const { ok, issue_count, findings } = await home.json(["doctor"]);
  assert.deepEqual([ok, issue_count, findings], [1, 0, []]);
});

Deno.test("only --fix changes modes, and not through links or in projects", async () => {
  await using home = new Home();
  const paths = ["DD/note", "cli/tool", "outside", "shop/.developer-dashboard/note"];
  const files = paths.map((path) => home.write(path, ""));
  for (const file of files) Deno.chmodSync(file, file.endsWith("tool") ? 0o755 : 0o644);
  Deno.symlinkSync(home.at("outside"), home.at("DD/link"));
  assert.equal((await home.json(["doctor"], { cwd: "shop" })).issue_count, 2);
  assert.deepEqual(files.map(modeOf), ["644", "755", "644", "644"]);
  assert.match(
    await home.output(["doctor", "-o", "table"]),
    /note is 0644, not 0600[^]*2 problems/,
  );
  const fixed = await home.output(["doctor", "--fix", "-o", "table"], { cwd: "shop" });
  assert.match(fixed, /Fixed 2 modes[^]*No problems found/);
  assert.deepEqual(files.map(modeOf), ["600", "700", "644", "644"]);
});

testWith(["git"], "one report holds every kind of fault", async () => {
  await using home = new Home();
  home.write("DD/config/config.json", "{ oops");
  home.write("DD/.env", "not an assignment\n");
  home.writeExecutable("DD/cli/deploy", "#!/usr/bin/env -S absent-lang --fast\n");
  home.writeExecutable("DD/skills/tools/cli/go.d/check", "#!/absent/sh\n");
  home.writeExecutable("DD/cli/doctor.d/vpn", "#!/bin/sh\necho down >&2; exit 2\n");
  home.write("shop/env.schema.json", '{"TOKEN": {"required": true}}');
  home.write("shop/.developer-dashboard/config/config.json", "{}");
  await home.commitAll("shop");
  await home.git("shop", "remote", "add", "origin", home.at("elsewhere"));
  const report = await home.json(["doctor"], { cwd: "shop" });
  assert.deepEqual([report.ok, report.hook_failures], [0, 1]);
  const errors = ["config", "env", "schema", "interpreters", "interpreters"];
  assert.deepEqual(summary(report), [...errors.map((check) => `${check} error`), "trust warning"]);
  const text = await home.output(["doctor", "-o", "table"], { cwd: "shop" });
  assert.match(
    text,
    /TOKEN: Required[^]*needs absent-lang[^]*dashboard trust[^]*status 2.\n +down/,
  );
});

Deno.test("without Perl, unmarked code is named", async () => {
  await using home = new Home();
  await home.output(["version"]);
  for (const name of ["id", "stat", "ls"]) {
    Deno.symlinkSync(findProgram(name, home.env)!, `${home.bin}/${name}`);
  }
  const collectors = [{ name: "old", code: "1" }, { name: "new", code: "1", lang: "ts" }];
  home.writeConfig({ collectors: [...collectors, { name: "odd", command: "true", cron: "x" }] });
  home.write("DD/dashboards/old", "TITLE: Old\n---\nCODE1: print 1\n");
  home.write("DD/dashboards/new", "LANG: ts\n---\nCODE1: print(1)\n");
  home.writeExecutable("DD/cli/old.pl", "");
  const report = await home.json(["doctor"], { env: { PATH: home.bin } });
  const [cron, ...rest] = report.findings.map(({ message }) => message.split(" needs perl")[0]);
  assert.match(cron, /"odd"/);
  assert.deepEqual(rest, [home.at("DD/cli/old.pl"), 'Collector "old"', 'Page "old"']);
});

Deno.test("the bootstrap moves above the early return only where that is safe", () => {
  const guards = [GUARD, '[ -z "$PS1" ] && return\n', "[[ $- != *i* ]] && return\n"];
  for (const guard of [...guards, "if [[ $- != *i* ]] ; then\n  # not for scp\n  return\nfi\n"]) {
    assert.equal(withBootstrapFirst(`a\n${guard}b\n${LOAD.trim()}`), `a\n${LOAD}${guard}b\n`);
  }
  const untouched = [
    LOAD,
    LOAD + GUARD,
    `${GUARD}PATH=~/bin:$PATH\n${LOAD}`,
    `${GUARD}if true; then\n${LOAD}fi\n`,
    `${GUARD}# ${LOAD}`,
  ];
  for (const text of untouched) assert.equal(withBootstrapFirst(text), null);
});

Deno.test("--fix keeps the bytes, mode and link of .bashrc", async () => {
  await using home = new Home();
  const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
  const file = home.write("dotfiles/bashrc", latin1(`# café\n${GUARD}${LOAD}`));
  Deno.chmodSync(file, 0o644);
  Deno.symlinkSync(file, home.at(".bashrc"));
  const report = await home.json(["doctor"]);
  assert.deepEqual([report.ok, summary(report)], [1, ["shell warning"]]);
  assert.deepEqual(summary(await home.json(["doctor", "--fix"])), ["shell fixed"]);
  assert.deepEqual(Deno.readFileSync(file), latin1(`# café\n${LOAD}${GUARD}`));
  assert.equal(modeOf(file), "644");
});

Deno.test("a bad routes.json and a bad api.json are both found", async () => {
  await using home = new Home();
  home.write("DD/config/routes.json", '{"/guide": "elsewhere"}');
  home.write("DD/config/api.json", "{");
  const { ok, findings } = await home.json(["doctor"]);
  assert.equal(ok, 0);
  const files = findings.map(({ message }) => /\w+\.json/.exec(message)![0]);
  assert.deepEqual(files, ["routes.json", "api.json"]);
});

Deno.test("a bad env file is reported once", async () => {
  await using home = new Home();
  home.write(".env", "no value here\n");
  const { stdout, stderr } = await home.run(["doctor", "-o", "table"]);
  assert.equal((stdout + stderr).match(/\.env at line 1/g)?.length, 1);
});
