import assert from "node:assert/strict";
import { DRAWING_SHELLS } from "../../../cli/shell/syntax.ts";
import { exists } from "../../../runtime/files/read.ts";
import { writeProcessPorts } from "../../../runtime/state/ports.ts";
import { type DrivenShell, inShells } from "./driven-shell.ts";

/** What the next prompt says before it is drawn. */
async function said(shell: DrivenShell): Promise<string> {
  return (await shell.prompt()).text.replace(/\(TIME\).*\n> $/, "").trimEnd();
}

async function exported(shell: DrivenShell, name: string): Promise<string> {
  return (await shell.run(`printenv ${name} || echo unset`)).replace(/\n$/, "");
}

inShells(
  DRAWING_SHELLS,
  "--env exports what is allowed, and puts things back",
  async (shell, home) => {
    home.write("app/.env", "KEPT=app\nMINE=app\nNEW=app\nLIST=$LIST:app\n");
    home.write("app/api/.env", "NEW=api\n");
    await shell.run("export KEPT=old LIST=start");
    await shell.cd("app");
    const notice = "dashboard: not allowed: ~/app/.env. Read it, then run: dashboard env allow";
    const stays = "dashboard: your own value stays:";
    assert.equal(await said(shell), notice);
    assert.equal(await said(shell), "");
    assert.equal(await exported(shell, "NEW"), "unset");

    assert.equal(await shell.run("dashboard env allow"), "Allowed: ~/app/.env\n");
    assert.equal(await said(shell), `dashboard: ~LIST +MINE +NEW\n${stays} KEPT`);
    assert.equal(await shell.run("dashboard env exec -- printenv KEPT"), "old\n");
    assert.equal(await exported(shell, "LIST"), "start:app");
    assert.equal(await shell.run("dashboard env exec -- printenv LIST"), "start:app\n");
    await shell.agrees("[~/app]");

    await shell.run("export MINE=changed; cd api; dashboard env allow");
    assert.equal(await said(shell), `dashboard: ~NEW\n${stays} KEPT MINE`);
    await shell.cd(".");
    assert.equal(await said(shell), "dashboard: ~LIST -NEW");
    assert.equal(await shell.run("printenv KEPT MINE LIST NEW"), "old\nchanged\nstart\n");

    await shell.cd("app");
    await said(shell);
    home.write("app/.env", "NEW=edited\n");
    assert.equal(await said(shell), `dashboard: ~LIST -NEW\n${notice}`);
    await shell.run("dashboard env allow");
    assert.equal(await said(shell), "dashboard: +NEW");
    assert.equal(await shell.run("dashboard env deny"), "No longer allowed: ~/app/.env\n");
    assert.equal(await said(shell), `dashboard: -NEW\n${notice}`);
    assert.doesNotMatch(await shell.run("env"), /UNDO/);
  },
  "--env",
);

inShells(DRAWING_SHELLS, "--env follows the port of a dev process", async (shell, home) => {
  home.write("app/.env", "URL=db:${DB_PORT}\n");
  await shell.cd("app");
  await shell.run("dashboard env allow");
  await said(shell);
  assert.equal(await said(shell), "");
  const ports = [{ name: "db", chosen: 14312, port: 14312 }];
  writeProcessPorts(await home.runtime("app"), home.at("app"), ports);
  assert.equal(await said(shell), "dashboard: ~URL");
  assert.equal(await exported(shell, "URL"), "db:14312");
}, "--env");

inShells(DRAWING_SHELLS, "--env keeps values as data", async (shell, home) => {
  const value = "$(touch ran) `touch ran` (touch ran) 'a'' \\ \"b\" ! * é\n;touch ran\n\x1b[2J";
  const run = "a[$(touch ran)]";
  const lines = [
    `ODD="${value.replace(/["\\$]/g, "\\$&")}"`,
    ...["PROMPT_COMMAND", "PS1", "HOME", "a.b", "RANDOM", "LINES", "status", "key"].map((name) => {
      return `${name}='${run}'`;
    }),
  ];
  home.write("app/.env", lines.join("\n"));
  await shell.cd("app");
  await shell.run("dashboard env allow");
  const output = await said(shell);
  assert.match(output, /left out: PROMPT_COMMAND PS1 a\.b$/m);
  assert.doesNotMatch(output, /touch/);
  assert.equal(await exported(shell, "ODD"), value);
  assert.equal(await exported(shell, "key"), run);
  await shell.agrees("[~/app]");
  await shell.cd(".");
  await shell.prompt();
  assert.equal(await exported(shell, "ODD"), "unset");
  assert.ok(!exists(home.at("app/ran")) && !exists(home.at("ran")));
}, "--env");

inShells(
  ["bash"],
  "--env in a clone, with a bad file, and in a child shell",
  async (shell, home) => {
    home.write("clone/.env", "NAME=clone\n");
    await home.commitAll("clone");
    await home.git("clone", "remote", "add", "origin", home.at("nowhere"));
    await shell.cd("clone");
    assert.match(
      await said(shell),
      /clone: ~\/clone\/\.env.*dashboard trust && dashboard env allow$/,
    );
    assert.match(await shell.run("dashboard env allow"), /came with a clone/);
    await shell.run("dashboard trust");
    assert.match(await said(shell), /^dashboard: not allowed/);
    await shell.run("NAME=unexported; dashboard env allow");
    assert.equal(await said(shell), "dashboard: +NAME");

    const child = 'eval "$(dashboard shell bash --env --no-prompt)"; cd; eval "$PROMPT_COMMAND"';
    assert.equal(await shell.run(`bash -c '${child}'`), "dashboard: -NAME\n");

    home.write("clone/.env", "NAME='hunter2\n");
    await shell.run("dashboard env allow");
    assert.match(await said(shell), /^dashboard: -NAME\ndashboard: Cannot read .* at line 1/);
    assert.equal(await shell.run('echo "$NAME"; printenv NAME'), "unexported\n");
  },
  "--env",
);

inShells(
  DRAWING_SHELLS,
  "--env takes a checkout's variables back in a worktree that lies in it",
  async (shell, home) => {
    home.write("app/README.md", "");
    await home.commitAll("app");
    await home.git("app", "worktree", "add", "-q", "nested");
    home.write("app/.env", "NEW=app\n");
    await shell.run("cd app; dashboard env allow");
    assert.equal(await said(shell), "dashboard: +NEW");
    await shell.cd("app/nested");
    assert.equal(await said(shell), "dashboard: -NEW");
  },
  "--env",
);
