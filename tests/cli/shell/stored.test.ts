// What a shell draws from the stored script and facts, without starting dashboard.
import assert from "node:assert/strict";
import { startUpFile } from "../../../cli/shell/install.ts";
import { DRAWING_SHELLS } from "../../../cli/shell/syntax.ts";
import { showProcesses } from "../../../core/prompt/parts.ts";
import { exists } from "../../../runtime/files/read.ts";
import { moveCheckoutState, removeCheckoutState } from "../../../runtime/state/checkouts.ts";
import { copyExecutable } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";
import { DrivenShell, inShells } from "./driven-shell.ts";

const FULL = "--full --git-wait 60000";
const icon = (icon) =>
  JSON.stringify({ collectors: [{ name: "c", command: "true", indicator: { icon } }] });

inShells(DRAWING_SHELLS, "a checkout that was never seen is drawn at once", async (shell, home) => {
  await shell.agrees("~");
  home.write("origin/.env", "DB_USER=shop\n");
  await home.commitAll("origin");
  await home.git(".", "clone", "-q", "origin", "../away");
  await home.git("origin", "worktree", "add", "-qb", "side", "../side");
  for (const folder of ["origin", "../away", "side"]) {
    home.write(`${folder}/new`, "");
    await shell.cd(folder);
    await shell.agrees("?1", "at once");
  }
  home.write("origin/.developer-dashboard.json", icon("C"));
  await shell.agrees("🚨C");
  home.write("side/.env", "TICKET_REF=OPS-1\n");
  await shell.agrees("🎫:OPS-1");
  await shell.cd("../away");
  await shell.agrees("✅🐳 \x1b[1;34m/", "at once");
}, FULL);

inShells(DRAWING_SHELLS, "a new shell uses what another has asked", async (shell, home, name) => {
  home.write("app/.developer-dashboard.json", icon("C"));
  await home.commitAll("app");
  await shell.cd("app");
  await shell.agrees("🚨C");
  await using other = new DrivenShell(home, name);
  await other.cd("app");
  await other.load(`${FULL} --env`);
  await other.agrees("🚨C", "at once");
}, FULL);

inShells(DRAWING_SHELLS, "the stored script follows the executable", async (_, home, name) => {
  const executable = home.at("../bin/dashboard");
  Deno.removeSync(executable);
  copyExecutable(executable);
  await home.output(["shell", name, "--install"]);
  const script = home.at(`.local/state/developer-dashboard/shell/${name}`);
  const source = (file: string, env = {}) => {
    const code = `source ${file} && d2 path resolve /x`;
    return home.exec([name, name === "fish" ? "-Nc" : "-c", code], { env });
  };
  const serves = async (env = {}) => (await source(script, env)).stdout === "/x\n";
  const settles = () =>
    eventually("the line has stored a copy that serves", async () => {
      const { stdout, stderr } = await source(startUpFile(await home.runtime(), name));
      assert.deepEqual({ stdout, stderr }, { stdout: "/x\n", stderr: "" });
      return await serves();
    });
  await settles();
  assert.equal(Deno.statSync(script).mode & 0o777, 0o600);
  home.writeExecutable("other/dashboard", "#!/bin/sh\n");
  assert.ok(!await serves({ PATH: `${home.at("other")}:${home.env.PATH}` }));
  Deno.utimeSync(executable, new Date(2020, 0), new Date(2020, 0));
  assert.ok(!await serves());
  await settles();
  Deno.removeSync(script);
  await settles();
}, null);

inShells(
  DRAWING_SHELLS,
  "a shell of another build loads the current code",
  async (shell, _, name) => {
    await shell.run(
      name === "fish"
        ? "set _dashboard_build old"
        : `_dashboard_build=old; ${name === "bash" ? "_dashboard_define_add_variables" : ""}`,
    );
    await shell.agrees("[Home: ");
    assert.notEqual(await shell.run("echo $_dashboard_build"), "old\n");
  },
);

inShells(DRAWING_SHELLS, "Docker is asked again behind the prompt", async (shell, home) => {
  await shell.agrees("✅🐳");
  home.writeExecutable("../bin/docker", "#!/bin/sh\nexit 1\n");
  const facts = (await shell.run("echo $_dashboard_checkouts/.prompt-facts")).trim();
  home.write(facts, home.read(facts).replace(/(_dashboard_until.)\d+/, "$11"));
  await shell.run("eval _dashboard_until=1 2>/dev/null || set _dashboard_until 1");
  await eventually("the new answer is shown", async () => {
    const { text, startedDashboard } = await shell.prompt();
    assert.ok(!startedDashboard);
    return text.includes("🚨🐳") && !home.read(facts).match(/_dashboard_until.1;/);
  });
});

inShells(["bash"], "a checkout's parts follow a rename, and go with it", async (shell, home) => {
  home.write("shop/file", "");
  const [shop, store] = [await home.commitAll("shop"), home.at("store")];
  const runtime = await home.runtime();
  showProcesses(runtime, shop, [{ name: "web", port: null, state: "running", crash: {} }]);
  Deno.renameSync(shop, store);
  moveCheckoutState(runtime, shop, store);
  await shell.cd("store");
  const show = "_dashboard_colour= line= checkout=$PWD/; _dashboard_add_parts; echo $line";
  assert.equal(await shell.run(show), "💥web\n");
  removeCheckoutState(runtime, store);
  assert.ok(!exists((await shell.run("echo $_dashboard_checkouts")).trim()));
}, FULL);
