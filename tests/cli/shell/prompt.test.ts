import assert from "node:assert/strict";
import { storedIndicator } from "../../../core/indicators/store.ts";
import { putIndicators } from "../../../core/indicators/write.ts";
import { exists } from "../../../runtime/files/read.ts";
import { quoteForSh } from "../../../runtime/programs/shell.ts";
import { epochSeconds } from "../../../runtime/time.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";
import { DrivenShell } from "./driven-shell.ts";

const collector = (name, indicator, command = "true") => ({ name, command, indicator });

function inBothShells(title, test, flags = "") {
  for (const name of ["bash", "zsh"] as const) {
    testWith([name, "git"], `${name} draws what ps1 prints: ${title}`, async () => {
      await using home = new Home();
      home.writeExecutable("../bin/docker", "#!/bin/sh\n");
      await using shell = new DrivenShell(home, name);
      await shell.run("set -u");
      await shell.load(flags);
      await test(shell, home, name);
    });
  }
}

inBothShells("folders, branches and jobs", async (shell, home) => {
  home.write("app/src/deep/file", "");
  await home.commitAll("app");
  await shell.agrees(`✅🐳 [Home: ${home.path}]\n> `);
  await shell.run("cd app/src/deep");
  await shell.agrees("[~/app/src/deep] 🌿main", "at once");
  await shell.run("git checkout -qb feature/x");
  await shell.agrees("🌿feature/x", "at once");
  await shell.run("git worktree add -qb side ~/side; git checkout -q --detach");
  await shell.agrees(`🌿${(await home.git("app", "rev-parse", "HEAD")).slice(0, 7)}\n`, "at once");
  await shell.run("cd ~/side/src");
  await shell.agrees("[~/side/src] 🌿side", "at once");
  await shell.run("git -c protocol.file.allow=always submodule -q add -b main ~/app sub; cd sub");
  await shell.agrees("[~/side/src/sub] 🌿main");
  await shell.run("ln -s ~/side/src ~/link; cd /; cd ~/link");
  await shell.agrees("[~/side/src] 🌿side", "at once");
  assert.equal(await shell.run('echo "$PWD $OLDPWD"'), `${home.at("link")} /\n`);
  await shell.run("mkdir ~/../home2; cd ~/../home2");
  await shell.agrees(`[${home.path}2]`);
  await shell.run("cd /; sleep 600 &");
  await shell.agrees("[/] (1 jobs)", "soon", "--jobs 1");
  await shell.run("kill $!");
});

inBothShells("writes by other processes, in every layer", async (shell, home) => {
  const icon = "[% n %]";
  home.writeConfig({
    collectors: [collector("a", { icon: "A" }), collector("n", { icon }, "cat ~/n.json")],
  });
  await shell.agrees("✅🐳 🚨A 🚨n [");
  await home.output(["collector", "run", "a"]);
  await shell.agrees("✅A 🚨n [", "at once");
  await home.output(["indicator", "set", "new", "New", "N", "error"]);
  await shell.agrees("✅🐳 🚨N ✅A", "at once");

  const override = { collectors: [{ name: "a", indicator: { icon: "P", priority: 1 } }] };
  home.write("shop/.developer-dashboard/config/config.json", JSON.stringify(override));
  await shell.run("cd shop");
  await shell.agrees("✅P ✅🐳 🚨N");
  await home.output(["collector", "write-result", "a", "0"]);
  home.write("n.json", '{"n":7}');
  await home.output(["collector", "run", "n"]);
  await shell.agrees("✅P ✅🐳 🚨N ✅7 [", "at once");
  await home.output(["indicator", "set", "new", "New", "S", "ok"], { cwd: "shop" });
  await home.output(["indicator", "set", "new", "New", "H", "odd"]);
  await shell.agrees("✅🐳 ✅S ✅7", "at once");
  await shell.run("cd");
  await shell.agrees("✅🐳 H ✅A ✅7", "at once");
  await shell.run('rm -r "$(dashboard path resolve indicators)/new"');
  await shell.agrees("✅🐳 ✅A");
  await shell.run("rm -r ~/.local/state/developer-dashboard/layers/*/prompt");
  await shell.agrees("✅🐳 ✅A ✅7");
  await shell.run("rm -r ~/.local/state");
  await shell.agrees("✅🐳 🚨A 🚨n");
});

inBothShells("a service in the home layer, seen from a project", async (shell, home) => {
  const collectors = ["a", "b", "c"].map((name) => {
    return { ...collector(name, { icon: name }, "test -e ~/up"), interval: 0.2 };
  });
  home.writeConfig({ collectors });
  home.write("shop/.developer-dashboard/.keep", "");
  await shell.run("cd shop");
  await shell.agrees("🚨a 🚨b 🚨c");
  await home.serve();
  home.write("up", "");
  await eventually("the shell shows the new results", async () => {
    const { text, startedDashboard } = await shell.prompt();
    return text.includes("✅a ✅b ✅c") && !startedDashboard;
  });
  await shell.agrees("✅a ✅b ✅c", "at once");
});

inBothShells("changes of config, skills and PATH", async (shell, home) => {
  await shell.agrees("✅🐳 [");
  home.writeConfig({ collectors: [collector("a", { icon: "1" })] });
  await shell.agrees("🚨1 [");
  await shell.run("cp -p ~/.developer-dashboard/config/config.json saved");
  home.writeConfig({ collectors: [collector("a", { icon: "2" })] });
  await shell.agrees("🚨2 [");
  await shell.run("cp -p saved ~/.developer-dashboard/config/config.json");
  await shell.agrees("🚨1 [");
  const ofSkill = { collectors: [collector("s", { icon: "S" })] };
  home.write("DD/skills/kit/config/config.json", JSON.stringify(ofSkill));
  await shell.agrees("🚨1 🚨S [");
  await shell.run("export DEVELOPER_DASHBOARD_CHECKERS=kit.s");
  await shell.agrees("✅🐳 🚨S [");
  home.write("DD/skills/kit/.disabled", "");
  await shell.agrees("✅🐳 [");
  await shell.run("unset DEVELOPER_DASHBOARD_CHECKERS; PATH=~/../bin:~/tools; ");
  await shell.agrees("✅🐳 🚨1 [");
  Deno.removeSync(home.at("../bin/docker"));
  await shell.agrees(") 🚨1 [");
  home.writeExecutable("tools/docker", "#!/bin/sh\n");
  await shell.agrees("✅🐳 🚨1 [");
  home.write("DD/config/config.json", "{ broken");
  await shell.agrees("🚨1 [", "never");
});

inBothShells("trust", async (shell, home) => {
  const config = { collectors: [collector("c", { icon: "C" })] };
  home.write("clone/.developer-dashboard.json", JSON.stringify(config));
  home.write("clone/.env", "TICKET_REF=CLONE-1\n");
  await home.commitAll("clone");
  await shell.run("cd clone");
  await shell.agrees("🚨C 🎫:CLONE-1 [");
  await home.git("clone", "remote", "add", "origin", home.at("nowhere"));
  await shell.agrees("✅🐳 [");
  await home.git("clone", "rm", "--cached", ".env");
  await shell.agrees("✅🐳 🎫:CLONE-1 [");
  await shell.run("dashboard trust");
  await shell.agrees("🚨C 🎫:CLONE-1 [");
});

inBothShells("tickets and tmux", async (shell, home) => {
  await shell.run("TICKET_REF=OPS-1");
  await shell.agrees("✅🐳 [");
  await shell.run("export TICKET_REF");
  await shell.agrees("✅🐳 🎫:OPS-1 [");
  home.write(".env", "WORKSPACE_REF=garden\n");
  await shell.agrees("🎫:garden");
  home.write(".env", "WORKSPACE_REF=$OTHER\n");
  await shell.run("export OTHER=shed");
  await shell.agrees("🎫:shed", "never");
  home.writeExecutable("../bin/tmux", '#!/bin/sh\ncat "$HOME/session"\n');
  await shell.run("rm .env; unset TICKET_REF; export TMUX=socket,1,0");
  await shell.agrees("✅🐳 [");
  home.write("session", "TICKET_REF=OPS-5\n");
  await eventually(
    "tmux is asked again",
    async () => (await shell.prompt()).text.includes("OPS-5"),
  );
  await shell.agrees("(TIME) 🎫:OPS-5 [", "at once");
  home.write("session", "-TICKET_REF\n");
  await shell.run("export DEVELOPER_DASHBOARD_TMUX_STATUS=1");
  await shell.agrees("(TIME) [");
});

inBothShells("what only ps1 can be sure of", async (shell, home, name) => {
  await shell.agrees("✅🐳");
  home.writeExecutable("DD/cli/ps1.d/greet", "#!/bin/sh\ntouch ~/hooked\n");
  await shell.prompt();
  assert.ok(exists(home.at("hooked")));
  await shell.agrees("✅🐳", "never");
  home.write("table/.git/HEAD", "ref: refs/heads/.invalid\n");
  home.writeExecutable("../bin/git", "#!/bin/sh\necho refs/heads/from-git\n");
  await shell.run("rm -r ~/.developer-dashboard/cli; cd table");
  await shell.agrees("🌿from-git", "never");
  await shell.run("mkdir ~/gone; cd ~/gone; rmdir ~/gone");
  assert.match((await shell.prompt()).text, /^\(TIME\) ✅🐳 \[~\/gone\]\n> $/);
  if (name === "zsh") return;
  // As in a bash before 4.4.
  await shell.run("cd; _dashboard_draws=");
  await shell.agrees("✅🐳 [Home", "never");
});

inBothShells("colours, and values that go stale", async (shell, home) => {
  await shell.run("dashboard indicator set build Build B ok; dashboard indicator set x X '' odd");
  await shell.agrees("\x1b[32m✅BBuild\x1b[0m \x1b[36mX\x1b[0m");
  const runtime = await home.runtime();
  const build = storedIndicator(runtime, "build");
  putIndicators(runtime, [{ ...build, status: "down", updated_at: epochSeconds() - 3600 + 2 }]);
  await eventually("the value is stale", async () => {
    const { text, startedDashboard } = await shell.prompt();
    return text.includes("\x1b[33m🚨BBuild") && !startedDashboard;
  });
  await shell.agrees("\x1b[33m🚨BBuild", "at once");
  putIndicators(runtime, [{ ...build, status: "down" }]);
  await shell.agrees("\x1b[31m🚨BBuild", "at once");
}, "--color --mode extended --max-age 3600");

inBothShells("text is never expanded or run", async (shell, home, name) => {
  const text = "$(touch${IFS}ran)`touch${IFS}ran`%F{red}\\u!]$HOME%";
  home.write(`${text}/.git/HEAD`, `ref: refs/heads/${text}\n`);
  home.write(`${text}/.env`, "A=1\n");
  await home.output(["indicator", "set", "odd", "Odd", `${text}\x1b[2J`, "ok"]);
  await shell.run(`cd ./${quoteForSh(text)}; export TICKET_REF=${quoteForSh(text)}`);
  const options = name === "zsh"
    ? ["setopt promptsubst promptbang ksharrays shwordsplit", "emulate -R zsh"]
    : ["shopt -u promptvars", "shopt -s extglob nullglob; IFS=x"];
  for (const option of options) {
    await shell.run(option);
    await shell.agrees(`✅${text}\ufffd[2J 🎫:${text} [~/${text}] 🌿${text}\n`);
  }
  assert.ok(!exists(home.at(`${text}/ran`)));
  home.write("a\x1b[2J\nb\u009b/.git/HEAD", "ref: refs/heads/c\x07d\n");
  await shell.run("cd ~/a*b*");
  await shell.agrees("[~/a\ufffd[2J b\ufffd] 🌿c\ufffdd", "never");
});

inBothShells("a damaged prepared file is only data", async (shell, home) => {
  await shell.agrees("✅🐳");
  await shell.run(`echo 'a[$(>ran)] $(>ran)' >"$_dashboard_prepared"`);
  await shell.agrees("✅🐳");
  await shell.run(`: >"$_dashboard_prepared"; dashboard indicator set b B B ok`);
  await shell.agrees("✅🐳 ✅B", "at once");
  assert.ok(!exists(home.at("ran")));
});

testWith(["bash"], "an existing PROMPT_COMMAND and $? survive loading twice", async () => {
  await using home = new Home();
  await using shell = new DrivenShell(home, "bash");
  await shell.run(`PROMPT_COMMAND='echo "saw $?"; (exit 3);'`);
  await shell.load();
  await shell.load();
  assert.equal(await shell.run('(exit 7); eval "$PROMPT_COMMAND"; echo $?'), "saw 7\n3\n");
  assert.equal((await shell.run('echo "$PROMPT_COMMAND"')).match(/_dashboard/g).length, 1);
  await shell.run("PROMPT_COMMAND=:; unset _dashboard_prompt");
  await shell.agrees("[Home: ", "never");
});

inBothShells("a prefix such as a Python environment's stays", async (shell) => {
  await shell.run('PS1="(venv) $PS1"');
  await shell.prompt();
  assert.match((await shell.prompt()).text, /^\(venv\) \([-\d :]+\) ✅🐳 \[[^\n]+\n> $/);
});
