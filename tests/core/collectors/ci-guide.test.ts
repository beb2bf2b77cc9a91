import assert from "node:assert/strict";
import { join } from "../../../runtime/path.ts";
import { ROOT } from "../../../scripts/build/folders.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

const GH = `#!/bin/sh
echo "$3 $4" >~/asked
for filter; do :; done
jq -c "$filter" ~/runs.json
`;

testWith(["jq"], "the guide's CI check judges each workflow's latest finished run", async () => {
  await using home = new Home();
  const guide = Deno.readTextFileSync(join(ROOT, "docs/guides/ci-in-the-prompt.md"));
  const script = home.writeExecutable("ci-state", guide.match(/```sh .*\n([^]*?)```/)[1]);
  home.writeExecutable("../bin/gh", GH);
  home.write("shop/a", "");
  await home.commitAll("shop");
  async function stateOf(...runs) {
    const newestFirst = runs.map((run) => run.split(":"))
      .map(([workflowName, conclusion]) => ({ workflowName, conclusion }));
    home.write("runs.json", JSON.stringify(newestFirst));
    return JSON.parse((await home.exec([script], { cwd: "shop" })).stdout).state ?? "ok";
  }
  assert.equal(await stateOf("lint:success", "test:", "test:failure"), "error");
  assert.equal(await stateOf("test:action_required"), "error");
  assert.equal(await stateOf("test:success", "test:failure"), "ok");
  await home.git("shop", "checkout", "-q", "--detach");
  assert.equal(await stateOf("test:"), "warn");
  assert.match(home.read("asked"), /^--commit [\da-f]{40}/);
});
