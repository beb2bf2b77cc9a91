import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";

/** What is offered for the last word of a line. */
async function offered(home, line, options?) {
  const words = line.split(" ");
  const asked = ["complete", `${words.length}`, "dashboard", ...words];
  const { code, stdout, stderr } = await home.run(asked, options);
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  return stdout.trim().split("\n").join(" ");
}

Deno.test("completion follows the declarations and the live runtime", async (t) => {
  await using home = new Home();
  home.writeExecutable("DD/cli/paint.sh", "");
  home.writeExecutable("DD/skills/pantry/cli/stock", "");
  home.write("DD/dashboards/welcome", "TITLE: Welcome\n");
  home.writeConfig({ path_aliases: { notes: "/srv" }, collectors: [{ name: "vpn" }] });
  const expectations = {
    "pa": "page paint pantry.stock path paths",
    "--v": "--version",
    "path r": "resolve rm",
    "path rm ": "notes",
    "path rm -o json ": "notes",
    "path rm notes ": "",
    "path rm -": "--help --output -o",
    "path rm -- -": "",
    "path rm -o ": "json table",
    "path rm --output=j": "--output=json",
    "shell z": "zsh",
    "collector run v": "vpn",
    "stop collector v": "vpn",
    "skills disable ": "pantry",
    "page show w": "welcome",
    "paint ": "",
  };
  for (const [line, expected] of Object.entries(expectations)) {
    await t.step(line, async () => assert.equal(await offered(home, line), expected));
  }
});

Deno.test("completion is silent about bad files, and runs no unapproved code", async () => {
  await using home = new Home();
  home.write("DD/config/config.json", "{");
  home.write("shop/.env", "not an assignment\n");
  home.writeExecutable("shop/.developer-dashboard/cli/complete.d/hook", "#!/bin/sh\n: >~/ran\n");
  home.writeExecutable("DD/cli/complete.d/hook", "#!/bin/sh\necho noise\n");
  assert.equal(await offered(home, "path del ", { cwd: "shop" }), "");
  assert.equal(await offered(home, "hous", { cwd: "shop" }), "housekeeper");
  assert.ok(!exists(home.at("ran")));
  assert.match((await home.run(["complete", "x"])).stderr, /INDEX must be a whole number/);
});
