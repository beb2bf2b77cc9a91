import assert from "node:assert/strict";
import { scriptProgram } from "../../runtime/programs/script.ts";
import { quoteForSh, shellArgv } from "../../runtime/programs/shell.ts";
import { Home } from "../support/home.ts";
import { eventually, isAlive } from "../support/wait.ts";

const sh = (text) => ["/bin/sh", "-c", text];

Deno.test("a deadline ends a program that ignores SIGTERM, with status 124", async () => {
  await using home = new Home();
  const result = await home.exec(sh("trap '' TERM; sleep 600"), { timeoutMs: 300 });
  assert.deepEqual([result.code, result.timedOut], [124, true]);
});

Deno.test("aborting ends the whole process group and keeps the output so far", async () => {
  await using home = new Home();
  const leaving = new AbortController();
  const options = { signal: leaving.signal, onStdout: () => leaving.abort() };
  const { stdout, code } = await home.exec(sh("sleep 600 & echo $!; wait"), options);
  assert.equal(code, 128 + 15);
  await eventually("the grandchild has ended", () => !isAlive(Number(stdout)));
});

Deno.test("output beyond the limit is read and dropped", async () => {
  await using home = new Home();
  const result = await home.exec(sh("yes | head -c 3000000"), { captureLimit: 10 });
  assert.deepEqual([result.stdout, result.truncated, result.code], ["y\n".repeat(5), true, 0]);
});

Deno.test("a background child that keeps the pipes open does not hold up the result", async () => {
  await using home = new Home();
  const { stdout } = await home.exec(sh("sleep 600 & echo $!"));
  assert.ok(isAlive(Number(stdout)));
  Deno.kill(Number(stdout));
});

Deno.test("a missing program and a missing folder are told apart", async () => {
  await using home = new Home();
  await assert.rejects(home.exec(["no-such-tool"]), /Cannot run no-such-tool: .* not found/);
  await assert.rejects(home.exec(["true"], { cwd: "gone" }), /there is no folder .*gone/);
});

Deno.test("quoted text reaches a shell unchanged", async () => {
  await using home = new Home();
  for (const text of ["", "a b", "it's", "$(echo x) `y` \\ * \n ~", "A=1"]) {
    assert.equal((await home.exec(sh(`printf %s ${quoteForSh(text)}`))).stdout, text);
  }
});

Deno.test("shell text runs in the user's shell only if that speaks sh", () => {
  const shellFor = (SHELL, os = "linux") => shellArgv("x", { os, env: { SHELL } })[0];
  assert.equal(shellFor("/bin/zsh"), "/bin/zsh");
  assert.equal(shellFor("/usr/bin/fish"), "/bin/sh");
  assert.equal(shellFor("/bin/zsh", "windows"), "powershell");
});

Deno.test("Windows scripts get their interpreters", async () => {
  await using home = new Home();
  const argvOf = async (name, text = "") => {
    const { argv } = await scriptProgram(home.write(name, text), ["a"], {}, "windows");
    return argv.join(" ").replace(`${home.path}/`, "");
  };
  assert.equal(await argvOf("x.cmd"), "cmd.exe /d /c x.cmd a");
  assert.equal(await argvOf("x.BAT"), "cmd.exe /d /c x.BAT a");
  assert.match(await argvOf("x.ps1"), /^powershell .*-NoProfile .*-File x\.ps1 a$/);
  assert.equal(await argvOf("x", "#!/usr/bin/env bash\r\n"), "bash x a");
});
