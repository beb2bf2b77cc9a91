// `cpanm` is a script that writes one module where it is told to.
import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { fakeTool } from "../../skills/support.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

const CPANM = `echo "cpanm $*"
mkdir -p "$3/lib/perl5/Till"
echo 'package Till::Drawer; sub total { 42 } 1;' >"$3/lib/perl5/Till/Drawer.pm"
exit "\${STATUS:-0}"`;

Deno.test("cpan installs into the deepest layer, and notes each module once", async () => {
  await using home = new Home();
  fakeTool(home, "cpanm", CPANM);
  const layer = home.at("shop/.developer-dashboard");
  const cpanfile = home.write(`${layer}/cpanfile`, '# mine\nrequires "DBI", "1.6";');
  const { stdout, stderr } = await home.run(["cpan", "DBD::Pg", "DB"], { cwd: "shop" });
  assert.equal(stderr, `cpanm --notest -L ${layer}/local DBI DBD::Pg DB\n`);
  assert.deepEqual(JSON.parse(stdout).modules, ["DBI", "DBD::Pg", "DB"]);
  await home.output(["cpan", "DBD::Pg@3.18", "DB"], { cwd: "shop" });
  assert.equal(
    home.read(cpanfile),
    `# mine\nrequires "DBI", "1.6";\nrequires 'DBD::Pg', '== 3.18';\nrequires 'DB';\n`,
  );
});

Deno.test("a bad name or a failed install notes nothing", async () => {
  await using home = new Home();
  fakeTool(home, "cpanm", CPANM);
  assert.match((await home.run(["cpan", "A'; die"])).stderr, /^"A'; die" is not the name/);
  const { code, stderr } = await home.run(["cpan", "Till"], { env: { STATUS: "3" } });
  assert.equal(code, 1);
  assert.match(stderr, /cpanm ended with status 3/);
  assert.ok(!exists(home.at("DD/cpanfile")));
});

testWith(["perl"], "what cpan installs reaches commands, pages and collectors", async () => {
  await using home = new Home();
  fakeTool(home, "cpanm", CPANM);
  await home.output(["cpan", "Till::Drawer"]);
  const code = "use Till::Drawer; print 'total ', Till::Drawer::total(); 0";
  home.writeExecutable("DD/cli/total.pl", code);
  home.write("DD/dashboards/total", `TITLE: Total\n---\nCODE1: ${code}\n`);
  home.writeConfig({ collectors: [{ name: "total", code }] });
  for (const words of [["total"], ["page", "render", "total"], ["collector", "run", "total"]]) {
    assert.match(await home.output(words), /total 42/);
  }
  assert.equal((await home.json(["doctor"])).ok, 1);
});
