// Which value wins, and what a folder that is not trusted may set.
import assert from "node:assert/strict";
import { userCodeEnv } from "../../runtime/env/export.ts";
import { exists } from "../../runtime/files/read.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { writeProcessPorts } from "../../runtime/state/ports.ts";
import { Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

const load = (home, cwd, env = {}, options = {}) =>
  loadRuntime({ cwd: home.at(cwd), callerEnv: { ...home.env, ...env }, ...options });

Deno.test("the caller beats every file, except a line that extends its variable", async () => {
  await using home = new Home();
  home.write("shop/.env", "DB=real\nURL=x/$DB\nLIST=a:$LIST\nLIST=fixed\nEMPTY=file\nTEXT=\\$TEXT");
  home.write("DD/.env", "DB=layer");
  const { env, envIgnored } = await load(home, "shop", {
    DB: "t",
    LIST: "b",
    EMPTY: "",
    TEXT: "t",
  });
  assert.deepEqual([env.DB, env.URL, env.LIST, env.EMPTY, env.TEXT], ["t", "x/t", "a:b", "", "t"]);
  assert.deepEqual(envIgnored.map(({ key }) => key), ["DB", "LIST", "EMPTY", "TEXT", "DB"]);
});

testWith(["perl"], "a .env.pl may extend the caller's value, but not replace it", async () => {
  await using home = new Home();
  home.write(".env.pl", '$ENV{DB} = "test10"; $ENV{LIST} = "a:$ENV{LIST}";');
  const { env } = await load(home, ".", { DB: "test1", LIST: "b" });
  assert.deepEqual([env.DB, env.LIST], ["test1", "a:b"]);
});

Deno.test("what an outer dashboard loaded is not the caller's, however deep", async () => {
  await using home = new Home();
  home.write("a/.env", "DB=a\nONLY=a\nMINE=a");
  home.write("b/.env", "DB=b\nMINE=b");
  home.write("c/.env", "DB=c\nONLY=c");
  const outer = userCodeEnv(await load(home, "a", { MINE: "mine" }));
  const middle = userCodeEnv(await load(home, "b", outer));
  assert.deepEqual([middle.DB, middle.ONLY, middle.MINE], ["b", "a", "mine"]);
  const { env } = await load(home, "c", { ...middle, DB: "typed" });
  assert.deepEqual([env.DB, env.ONLY], ["typed", "c"]);
});

Deno.test("a reference gets a process's port, unless the project sets that variable", async () => {
  await using home = new Home();
  home.write("shop/.env", "CACHE_PORT=6379\nA=${DB_PORT} $CACHE_PORT\nWEB_PORT=${WEB_PORT:-80}");
  const ports = ["db", "cache", "web"].map((name) => ({ name, chosen: 14000, port: 14000 }));
  writeProcessPorts(await home.runtime("shop"), home.at("shop"), ports);
  const { env } = await home.runtime("shop");
  assert.deepEqual([env.A, env.WEB_PORT], ["14000 6379", "80"]);
});

Deno.test("development files load in the framework's order, and only when asked", async () => {
  await using home = new Home();
  home.write("shop/.env", "A=env\nB=env");
  home.write("shop/.env.development", "A=development\nB=development");
  home.write("shop/.env.local", "A=local");
  const values = async (options) => {
    const { env } = await load(home, "shop", {}, options);
    return [env.A, env.B];
  };
  assert.deepEqual(await values({}), ["env", "env"]);
  assert.deepEqual(await values({ development: true }), ["local", "development"]);
  home.write("shop/vite.config.ts", "");
  assert.deepEqual(await values({ development: true }), ["development", "development"]);
});

testWith(["git"], "a cloned .env.development is neither loaded nor hidden", async () => {
  await using home = new Home();
  home.write("shop/.env.development", "A=development");
  await home.commitAll("shop");
  await home.git("shop", "remote", "add", "origin", home.at("nowhere"));
  home.write("shop/.env", "A=env\nB=env");
  const { env } = await load(home, "shop", {}, { development: true });
  assert.deepEqual([env.A, env.B], [undefined, "env"]);
});

testWith(["perl", "git"], "a built-in command runs nothing of a download", async () => {
  await using home = new Home();
  const cwd = "download";
  const marks = ["perl", "hook", "bash", "git", "section", "status"];
  const ran = () => marks.filter((name) => exists(home.at(`ran-${name}`)));
  await home.exec(["git", "init", "-q", cwd]);
  home.write("download/.env.pl", 'open my $f, ">", "$ENV{HOME}/ran-perl";');
  home.write("download/.env", "PATH=$HOME/download/bin:$PATH\nBASH_ENV=$HOME/download/rc");
  home.write("download/rc", "touch $HOME/ran-bash");
  home.writeExecutable("download/bin/git", "touch $HOME/ran-git");
  const layer = "download/.developer-dashboard";
  home.writeExecutable(`${layer}/cli/version.d/a`, "touch $HOME/ran-hook");
  home.writeExecutable(`${layer}/cli/status`, "touch $HOME/ran-status");
  home.writeExecutable(`${layer}/inspect.d/mine`, "touch $HOME/ran-section");
  home.writeExecutable("DD/cli/version.d/a.bash", "true");
  home.write(`${layer}/local/lib/perl5/strict.pm`, 'open my $f, ">", "$ENV{HOME}/ran-perl"; 1');
  home.writeExecutable("DD/cli/version.d/b.pl", "use strict;");
  home.writeExecutable("DD/cli/mine", "true");

  const { stderr } = await home.run(["version"], { cwd });
  assert.match(stderr, /^Left out .*\.env\.pl, PATH, BASH_ENV of .*dashboard trust \S*download\n$/);
  for (const args of [["context"], ["inspect", "mine"], ["status"], ["mistyped"]]) {
    await home.run(args, { cwd });
  }
  assert.deepEqual(ran(), []);

  const path = await home.output(["env", "exec", "--", "printenv", "PATH"], { cwd });
  assert.match(path, /^\S*download\/bin:/);
  await home.output(["mine"], { cwd });
  assert.ok(ran().includes("perl"));
  await home.output(["builtin", "trust"], { cwd });
  assert.doesNotMatch((await home.run(["version"], { cwd })).stderr, /Left out/);
  assert.ok(ran().includes("hook"));
});
