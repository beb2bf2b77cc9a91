// Real tmux, on sockets in the test's own folder.
import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { ensureFolder } from "../../../runtime/files/store.ts";
import { Terminal } from "../../skills/terminal.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";

function tmuxTest(name, test) {
  testWith(["tmux", "git"], name, async () => {
    await using home = new Home();
    home.env.TMUX_TMPDIR = ensureFolder(`${home.box}/sockets`);
    const tmux = async (...args) => (await home.exec(["tmux", "-u", ...args])).stdout;
    const open = async (name, cwd?) => {
      const { code, stderr } = await home.run(["ticket", "--", name], { cwd });
      assert.equal(code, 1);
      assert.match(stderr, /is ready, but there is no terminal/);
    };
    try {
      await test({ home, tmux, open });
    } finally {
      await tmux("kill-server");
    }
  });
}

tmuxTest("each name gets one session of its own", async ({ home, tmux, open }) => {
  const names = ["AB-12", "AB-1", "v1.2", "-é #{pid} $x;"];
  for (const name of [...names, ...names]) await open(name);
  const listed = await home.output(["complete", "2", "dashboard", "workspace", ""]);
  assert.deepEqual(listed.trimEnd().split("\n").sort(), names.toSorted());
  assert.equal(await tmux("list-windows", "-a", "-F", "#W"), "Code1\n".repeat(names.length));
  assert.equal(await tmux("show-environment", "-t", "v1_2", "OB"), "OB=origin/v1.2\n");
  assert.match((await home.run(["workspace"])).stderr, /name is missing/);
  assert.match((await home.run(["workspace", "-c", "absent"])).stderr, /no path alias "absent"/);
});

tmuxTest("env files reach the first shell as they are, and no other session", async (scene) => {
  const { home, tmux, open } = scene;
  const odd = '~ "$HOME" \\ #{pid}\n  # é;';
  home.write("../.env", "ABOVE=yes\n");
  home.write("shop/.env", `ODD='${odd}'\nEMPTY=\nDASH=-x\n`);
  await open("till", "shop");
  await tmux("send-keys", "-t", "till", 'printf %s "$ABOVE $B $DASH $ODD" >~/seen', "Enter");
  await eventually("the shell has answered", () => home.read("seen"));
  assert.equal(home.read("seen"), `yes till -x ${odd}`);
  assert.doesNotMatch(await tmux("show-environment", "-g"), /^ODD=/m);
  home.write("shop/.env", "NEW=1\n");
  await open("till", "shop");
  const variables = await tmux("show-environment", "-t", "till");
  assert.deepEqual(variables.match(/^(ODD|EMPTY|NEW)=/gm), ["NEW="]);
});

tmuxTest("an env file that came with a clone stays out", async ({ home, tmux, open }) => {
  home.write("clone/.env", "CLONED=1\n");
  await home.commitAll("clone");
  await home.git("clone", "remote", "add", "origin", home.at("elsewhere"));
  await open("review", "clone");
  assert.doesNotMatch(await tmux("show-environment", "-t", "review"), /CLONED/);
  await home.output(["trust"], { cwd: "clone" });
  await open("review", "clone");
  assert.match(await tmux("show-environment", "-t", "review"), /CLONED=1/);
});

tmuxTest("on a terminal it attaches, shows indicators and switches", async ({ home, tmux }) => {
  const folder = ensureFolder(home.at("it's 100% #S #(touch ran)"));
  home.write(".tmux.conf", "set -g status-right 'my own line'\n");
  await home.output(["path", "add", "store", folder]);
  await home.output(["indicator", "set", "build", "Build", "B", "ok"]);
  await using terminal = new Terminal(home);
  await terminal.start("env -u TMUX dashboard workspace -c store");
  await terminal.shows(/✅ ?B.*🕒.*\n\[store\] 0:Code1.*my own line/);
  assert.equal(await tmux("list-sessions", "-F", "#{session_path}"), `${folder}\n`);
  await terminal.press(`${home.bin}/dashboard ticket BUG-7`, "Enter");
  await terminal.shows(/\[BUG-7\] 0:Code1/);
  await terminal.press("C-b", "d");
  await terminal.shows(/status 0/);
  assert.ok(!exists(home.at("ran")) && !exists(`${folder}/ran`));
});
