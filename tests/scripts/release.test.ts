import assert from "node:assert/strict";
import { VERSION } from "../../runtime/executable/version.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { generatedDocs } from "../../scripts/docs/generated.ts";
import { copyExecutable, freePort, Home, ROOT } from "../support/home.ts";
import { slowTest, testWith } from "../support/needs.ts";

const SMOKE_TEST = join(ROOT, "scripts", "smoke-test.sh");
const NOBODY = "65534";

slowTest("the command reference and the JSON Schema are up to date: deno task docs", async () => {
  for (const [file, text] of Object.entries(await generatedDocs())) {
    assert.equal(Deno.readTextFileSync(join(ROOT, file)), text, file);
  }
});

slowTest("the executable carries the licences of what is inside it", async () => {
  await using home = new Home();
  const notices = await home.output(["version", "--notices"]);
  for (const name of ["hono", "@codemirror/view", "@picocss/pico", "yaml"]) {
    assert.match(notices, new RegExp(`^${name} [\\d.]+ \\(\\w+\\)\\n\\n[^]{0,80}Copyright`, "m"));
  }
});

testWith(["shellcheck"], "the project's own shell scripts pass shellcheck", async () => {
  await using home = new Home();
  const files = [
    ".ci/run",
    "scripts/dashboard",
    "scripts/smoke-test.sh",
    "scripts/bench/isolated.sh",
    "scripts/build/launcher.sh",
    "scripts/bench/slow-reader.sh",
    "core/script-host/guard.sh",
    "runtime/executable/raise-file-limit.sh",
  ];
  const { code, stdout, stderr } = await home.exec(["shellcheck", ...files], { cwd: ROOT });
  assert.equal(code, 0, stdout + stderr);
});

testWith(["bash", "curl"], "the built file works alone, for a user who is not root", async () => {
  await using home = new Home();
  const [copy, script] = ["dashboard", "smoke-test.sh"].map((name) => join(home.box, name));
  copyExecutable(copy);
  Deno.copyFileSync(SMOKE_TEST, script);
  Deno.chmodSync(home.box, 0o755);
  const asUser = Deno.uid() === 0
    ? ["setpriv", "--reuid", NOBODY, "--regid", NOBODY, "--clear-groups"]
    : [];
  const argv = [...asUser, "bash", script, copy, VERSION, String(freePort())];
  const { code, stderr } = await home.exec(argv, { cwd: home.box, env: { TMPDIR: "/tmp" } });
  assert.equal(code, 0, stderr);
});

Deno.test({
  name: "deno task install works from a fresh clone [slow]",
  ignore: !isFolder(join(ROOT, ".git")) || !findProgram("git", Deno.env.toObject()),
  async fn() {
    await using home = new Home();
    await home.git(".", "clone", "-q", `file://${ROOT}`, "clone");
    // The packages come from this machine's cache, which the build of these tests has filled.
    const { stdout } = new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync();
    const { denoDir } = JSON.parse(new TextDecoder().decode(stdout));
    const env = { ...Deno.env.toObject(), ...home.env, DENO_DIR: denoDir };
    const options = { cwd: "clone", env, timeoutMs: 600_000 };
    const { code, stderr } = await home.exec([Deno.execPath(), "task", "install"], options);
    assert.equal(code, 0, stderr);
    Deno.removeSync(home.at("clone"), { recursive: true });
    for (const name of ["dashboard", "d2"]) {
      const installed = await home.exec([home.at(`.local/bin/${name}`), "version"], {
        env: { XDG_CACHE_HOME: "" },
      });
      assert.equal(installed.stdout, `${VERSION}\n`);
    }
  },
});
