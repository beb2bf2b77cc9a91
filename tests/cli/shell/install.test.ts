import assert from "node:assert/strict";
import { startUpFile } from "../../../cli/shell/install.ts";
import { mixedLineNumber, withLine } from "../../../cli/shell/start-up-text.ts";
import { Home } from "../../support/home.ts";

const LINE = 'eval "$(dashboard shell bash --full)"';
const STORED = "~/.local/state/developer-dashboard/shell/bash--full";
const INSTALLED = `test -O ${STORED} && . ${STORED} || ${LINE}`;

Deno.test("our line is added once, replaced where it stands, and removed", () => {
  assert.equal(withLine("a", LINE), `a\n${LINE}\n`);
  assert.equal(withLine(`# ${LINE}\n`, LINE), `# ${LINE}\n${LINE}\n`);
  const forms = [
    'eval "$(d2 shell)"',
    `eval "$('/opt/my tools/dashboard' shell bash --max-age=5)"`,
    'eval "$("$HOME/bin/dashboard" shell zsh)"',
    "source <(dashboard shell bash)",
    "dashboard shell fish --env | source",
    "test -O ~/'a b' && source ~/'a b' || dashboard shell fish | source",
    INSTALLED,
  ];
  for (const form of forms) {
    assert.equal(withLine(`a\n  ${form} # mine\r\nb\n${form}`, LINE), `a\n  ${LINE} # mine\r\nb\n`);
    assert.equal(withLine(`a\n${form}\nb\n`, null), "a\nb\n");
  }
  assert.equal(withLine(`if x; then\n  ${LINE}\nfi\n`, null), "if x; then\n  true\nfi\n");
  assert.equal(mixedLineNumber(`${LINE}\n# ${LINE}\ntype dashboard && ${LINE}\n`), 3);
  assert.equal(mixedLineNumber(`alias reload='${LINE}'\n`), null);
});

Deno.test("each shell has its start-up file", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const fileOf = (shell, callerEnv = {}, os = "linux") =>
    startUpFile({ ...runtime, callerEnv, os }, shell).replace(home.path, "~");
  assert.equal(fileOf("zsh"), "~/.zshrc");
  assert.equal(fileOf("zsh", { ZDOTDIR: "/z" }), "/z/.zshrc");
  assert.equal(fileOf("fish"), "~/.config/fish/config.fish");
  assert.equal(fileOf("sh", { ENV: "production" }), "~/.profile");
  assert.equal(fileOf("bash", {}, "darwin"), "~/.bash_profile");
  home.write(".profile", ". ~/.bashrc\n");
  assert.equal(fileOf("bash", {}, "darwin"), "~/.bashrc");
  assert.throws(() => fileOf("pwsh"), /\$PROFILE/);
});

Deno.test("--install and --uninstall keep a linked file's bytes and mode", async () => {
  await using home = new Home();
  const original = new Uint8Array([0x23, 0xe9, 0x0a]);
  const file = home.write("dotfiles/bashrc", original);
  Deno.chmodSync(file, 0o644);
  Deno.symlinkSync(file, home.at(".bashrc"));
  const shell = (...flags) => home.output(["shell", ...flags], { env: { SHELL: "/bin/bash" } });
  assert.match(
    await shell("--install"),
    /^Added to ~\/\.bashrc: test -O .* \|\| eval "\$\(dashboard shell bash\)"/,
  );
  assert.match(await shell("--install", "--full"), /^Changed the line/);
  assert.equal(await shell("--install", "--full"), `~/.bashrc already has: ${INSTALLED}\n`);
  assert.equal(home.read(file), `#\ufffd\n${INSTALLED}\n`);
  assert.match(await shell("--uninstall"), /^Removed/);
  assert.deepEqual(Deno.readFileSync(file), original);
  assert.equal(Deno.statSync(file).mode & 0o777, 0o644);
});
