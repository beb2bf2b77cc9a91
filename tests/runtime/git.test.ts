import assert from "node:assert/strict";
import { exists, stampOf } from "../../runtime/files/read.ts";
import { remove } from "../../runtime/files/store.ts";
import { gitOutput, runGit } from "../../runtime/git/command.ts";
import { Home } from "../support/home.ts";

/** A repository with a changed file, and a program that leaves a mark when it is run. */
async function repository(home: Home, name = "shop") {
  const program = home.writeExecutable("mark", '#!/bin/sh\ntouch "$HOME/ran"\n');
  home.write(`${name}/.gitattributes`, "notes filter=mark diff=mark\n");
  home.write(`${name}/notes`, "one\n");
  const folder = await home.commitAll(name);
  home.write(`${name}/notes`, "two\n");
  return { folder, program };
}

/** Plain git must run the program, or the case would prove nothing. */
async function assertGuarded(home: Home, folder: string, args: string[], options = {}) {
  await runGit(folder, args, home.env, options).catch((error) => {
    assert.match(error.message, /names a program/);
  });
  assert.equal(exists(home.at("ran")), false, `guarded git ${args.join(" ")}`);
  await home.exec(["git", ...args], { cwd: folder });
  assert.equal(remove(home.at("ran")), true, `plain git ${args.join(" ")}`);
}

Deno.test("git runs no program that a repository's config names", async () => {
  await using home = new Home();
  const { folder, program } = await repository(home);
  const config = home.read("shop/.git/config");
  const included = home.write("included", `[filter "mark"]\nclean = ${program}\n`);
  const cases = [
    [`[filter "mark"]\nclean = ${program}`, ["status"], ["--git-dir=.git", "diff"]],
    [`[core] [filter "mark"] process = ${program}`, ["diff"]],
    [`[filter "a=b"]\nclean = x\n[filter "mark"]\nclean = ${program}`, ["diff"]],
    [`[include]\npath = ${included}`, ["diff"]],
    [`[core]\nfsmonitor = ${program}`, ["status"]],
    [`[core]\neditor = ${program}\n[user]\nname = a\nemail = a@b`, ["commit", "-a"]],
    [`[diff]\nexternal = ${program}`, ["diff"]],
    [`[diff "mark"]\ncommand = ${program}`, ["diff"]],
    [`[diff "mark"]\ntextconv = ${program}`, ["log", "-p"], ["blame", "notes"], ["status", "-vv"]],
  ] as [string, ...string[][]][];
  for (const [settings, ...commands] of cases) {
    home.write("shop/.git/config", `${config}${settings}\n`);
    for (const args of commands) await assertGuarded(home, folder, args);
  }
  assert.match(await gitOutput(folder, ["diff"], home.env), /^\+two$/m);

  home.write("shop/.git/config", `${config}[remote "origin"]\nurl = .\nuploadpack = ${program}\n`);
  await assertGuarded(home, folder, ["fetch"], { network: true });
  home.writeExecutable("shop/.git/hooks/post-checkout", home.read(program));
  await assertGuarded(home, folder, ["checkout", "--detach"]);
});

Deno.test("git runs no program that a submodule's config names", async () => {
  await using home = new Home();
  const { program } = await repository(home, "shop/part");
  home.write("shop/.gitmodules", '[submodule "part"]\npath = part\nurl = ./part\nignore = none\n');
  const folder = await home.commitAll("shop");
  await home.git("shop/part", "config", "filter.mark.clean", program);
  for (const args of [["status"], ["diff"], ["diff-index", "HEAD"]]) {
    await assertGuarded(home, folder, args);
  }
});

Deno.test("git leaves the index alone, has a deadline, and keeps the user's own filter", async () => {
  await using home = new Home();
  const { folder, program } = await repository(home);
  Deno.utimeSync(home.write("shop/notes", "one\n"), 1000, 1000);
  const index = stampOf(home.at("shop/.git/index"));
  assert.equal(await gitOutput(folder, ["status", "--porcelain"], home.env), "");
  assert.equal(stampOf(home.at("shop/.git/index")), index);

  await home.git("shop", "config", "filter.other.clean", "cat");
  home.write(".gitconfig", `[filter "mark"]\nclean = ${program}\n[alias]\nhang = !sleep 100\n`);
  await runGit(folder, ["status"], home.env);
  assert.ok(exists(home.at("ran")));
  await home.git("shop", "config", "--remove-section", "filter.other");
  assert.equal((await runGit(folder, ["hang"], home.env, { timeoutMs: 50 })).timedOut, true);
});
