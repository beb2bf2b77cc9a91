// fish's own drawing, and how all three shells behave at their start and around other programs.
import assert from "node:assert/strict";
import { DRAWING_SHELLS } from "../../../cli/shell/syntax.ts";
import { storedIndicator } from "../../../core/indicators/store.ts";
import { putIndicators } from "../../../core/indicators/write.ts";
import { exists } from "../../../runtime/files/read.ts";
import { epochSeconds } from "../../../runtime/time.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";
import { inShells } from "./driven-shell.ts";

inShells(["fish"], "draws what ps1 prints, through changes of every kind", async (shell, home) => {
  const odd = "$(touch ran) (touch ran) {a,b} * \\ ' %s";
  home.write(`app/${odd}/file`, "");
  await home.commitAll("app");
  await shell.agrees(`✅🐳 [Home: ${home.path}]\n> `);
  await shell.cd(`app/${odd}`);
  await shell.agrees(`[~/app/${odd}] 🌿main`, "at once");
  await home.git("app", "checkout", "-qb", "$(touch)/{x}");
  await shell.agrees("🌿$(touch)/{x}", "at once");
  await home.output(["indicator", "set", "odd", "Odd", odd, "error"]);
  await shell.agrees(`🚨${odd} [`, "at once");
  assert.ok(!exists(home.at(`app/${odd}/ran`)));
  for (const icon of ["1", "2"]) {
    home.writeConfig({ collectors: [{ name: "a", command: "true", indicator: { icon } }] });
    await shell.agrees(`🚨${icon} [`);
  }
  home.write("app/.env", "TICKET_REF=OPS-1\n");
  await shell.agrees("🎫:OPS-1");
  await shell.run("cd /; set PATH ~/../bin");
  Deno.removeSync(home.at("../bin/docker"));
  await shell.agrees("[/]");
  home.write("DD/config/config.json", "{ broken");
  await shell.agrees("[/]", "never");
});

inShells(DRAWING_SHELLS, "shows warn, and 💤 when its time comes", async (shell, home) => {
  const disk = { name: "disk", command: "true", interval: 600, indicator: { icon: "D" } };
  home.writeConfig({ collectors: [disk] });
  await home.output(["collector", "run", "disk"]);
  await shell.agrees("\x1b[32m✅D");
  const runtime = await home.runtime();
  const stored = storedIndicator(runtime, "disk");
  putIndicators(runtime, [{ ...stored, status: "warn" }]);
  await shell.agrees("\x1b[33m🔶D", "at once");
  const line = await home.output(["ps1", "--mode", "tmux-status", "--color"]);
  assert.ok(line.includes("#[fg=yellow]🔶D#[default]"), line);
  putIndicators(runtime, [{ ...stored, updated_at: epochSeconds() - 1800 + 2 }]);
  await eventually("the result is overdue", async () => {
    const { text, startedDashboard } = await shell.prompt();
    assert.ok(!startedDashboard);
    return text.includes("💤D");
  });
}, "--color --max-age 9999");

inShells(DRAWING_SHELLS, "a deleted folder gives a prompt and no error", async (shell, home) => {
  home.write("gone/.env", "");
  await shell.cd("gone");
  await shell.prompt();
  Deno.removeSync(home.at("gone"), { recursive: true });
  await shell.run("export NO_COLOR=1");
  assert.equal((await shell.prompt()).text, "✅🐳 ~/gone\n> ");
}, "--full --env");

inShells(["bash"], "a child shell that inherits the prompt prints no error", async (shell) => {
  await shell.prompt();
  await shell.run("export PS0 PS1 PROMPT_COMMAND");
  for (const child of ["bash --norc -u -i", "sh -i"]) {
    const output = await shell.run(`echo 'echo child $((6 * 7))' | ${child}`);
    const rest = output.replace(/.*(job control|terminal process group).*\n/g, "");
    assert.match(rest, /child 42/);
    assert.doesNotMatch(rest, /(ba)?sh: |--help/);
  }
}, "--full --env");

inShells(DRAWING_SHELLS, "each watched project shows its own results", async (shell, home) => {
  const ci = { name: "ci", command: "test -e good", each: "project", indicator: { icon: "C" } };
  home.writeConfig({ collectors: [ci] });
  for (const file of ["a/good", "b/bad", "a/inner/.git/HEAD"]) {
    home.write(file, "ref: refs/heads/x");
  }
  await shell.agrees("✅🐳 [");
  home.write("DD/config/watched.json", JSON.stringify({ folders: [home.at("a"), home.at("b")] }));
  for (const cwd of ["a", "b"]) await home.run(["collector", "run", "ci"], { cwd });
  for (const drawn of ["soon", "at once"]) {
    for (
      const [folder, shown] of [["a", "✅C ["], ["b", "🚨C ["], ["a/inner", "🐳 ["], [".", "🐳 ["]]
    ) {
      await shell.cd(folder);
      await shell.agrees(shown, drawn);
    }
  }
});

testWith(["fish"], "fish's full prompt leaves the user's own variables alone", async () => {
  await using home = new Home();
  home.write(".checkout/prompt-parts", "0 ports 36 :3000\n");
  const script = `
    dashboard shell fish --full | source
    for name in file operation port pid; set -g $name mine; end
    set -g _dashboard_parts
    set -g _dashboard_git_folder ~/.git
    set -g _dashboard_checkouts ~
    set -g _dashboard_checkout /
    _dashboard_add_git; _dashboard_add_parts
    echo $file $operation $port $pid $_dashboard_parts`;
  const { stdout, stderr } = await home.exec(["fish", "-N", "-c", script]);
  assert.equal(stderr, "");
  assert.match(stdout, /^mine mine mine mine .*:3000/);
});
