import assert from "node:assert/strict";
import { bootstrap, usersShell } from "../../../cli/shell/bootstrap.ts";
import { listFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { EXECUTABLE, Home, ROOT } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

testWith(["shellcheck"], "the sh and bash scripts pass shellcheck", async () => {
  await using home = new Home();
  const cwd = join(ROOT, "cli", "shell");
  const scripts = listFolder(cwd).filter((name) => /\.(sh|bash)$/.test(name));
  assert.ok(scripts.includes("prompt.bash"));
  const { code, stdout } = await home.exec(["shellcheck", ...scripts], { cwd });
  assert.equal(code, 0, stdout);
});

const LOADERS = {
  bash: 'eval "$("$ODD" shell bash --no-prompt)"',
  zsh: 'eval "$("$ODD" shell zsh --no-prompt)"',
  dash: 'eval "$("$ODD" shell sh --no-prompt)"',
  fish: '"$ODD" shell fish --no-prompt | source',
};

for (const [shell, load] of Object.entries(LOADERS)) {
  testWith([shell], `${shell} gets the toolbox alone, from an oddly named executable`, async () => {
    await using home = new Home();
    const ODD = home.at("it's a \\ $name");
    Deno.symlinkSync(EXECUTABLE, ODD);
    for (const name of ["shed-1", "shed-2", "-tin *"]) home.write(`yard/${name}/file`, "");
    const script = [
      "alias cdr='cd /'",
      load,
      'echo "$PS1"',
      "eval cdr shed- || echo stayed",
      "which_dir nothing-like-it || echo none",
      "which_dir yard shed-2",
      "dd_cdr yard 'tin \\*' && pwd",
      "d2 path resolve /x",
    ];
    const ownPrompt = shell === "fish" ? "set PS1 mine" : "PS1=mine";
    const argv = [shell, "-c", [ownPrompt, ...script].join("\n")];
    const { stdout, stderr } = await home.exec(argv, { env: { ODD } });
    assert.deepEqual(stdout.replaceAll(home.path, "~").trim().split("\n"), [
      "mine",
      "~/yard/shed-1",
      "~/yard/shed-2",
      "stayed",
      "none",
      "~/yard/shed-2",
      "~/yard/-tin *",
      "/x",
    ]);
    assert.equal(stderr, "No folder matches: nothing-like-it\n");
  });
}

Deno.test("the shell is taken from $SHELL, and is PowerShell on Windows", async () => {
  assert.equal(usersShell({ os: "windows", env: {} }), "ps");
  assert.equal(usersShell({ os: "windows", env: { SHELL: "C:\\Git\\bash.exe" } }), "bash");
  assert.equal(usersShell({ os: "linux", env: { SHELL: "/bin/dash" } }), "sh");
  await using home = new Home();
  assert.match(await home.output(["shell"], { env: { SHELL: "/bin/zsh" } }), /add-zsh-hook/);
  const { code, stderr } = await home.run(["shell"], { env: { SHELL: "/bin/tcsh" } });
  assert.equal(code, 1);
  assert.match(stderr, /"tcsh".*\nName one of bash/);
});

Deno.test("the PowerShell code quotes the executable, and has a prompt only if wanted", () => {
  const executable = "C:\\it's \u2019$x\\dashboard.exe";
  const code = bootstrap("pwsh", { executable, style: { color: true } });
  assert.ok(code.startsWith("$global:DashboardBin = 'C:\\it''s \u2019\u2019$x\\dashboard.exe'\n"));
  assert.ok(code.includes("$global:DashboardPs1Flags = @('--color')"));
  assert.match(code, /function global:prompt/);
  assert.doesNotMatch(bootstrap("ps", { executable, style: null }), /global:prompt/);
});
