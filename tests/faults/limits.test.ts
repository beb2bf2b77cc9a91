// Each limit of docs/limits.md that input can reach, tried with little memory and processor time.
import assert from "node:assert/strict";
import { ensureFolder, remove } from "../../runtime/files/store.ts";
import { freePort, Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";
import { CASES } from "./limit-cases.ts";

const CAPPED = ["prlimit", `--data=${2 * 2 ** 30}`, "--cpu=20"];
const INTERNAL_FAULT = /fault in dashboard|call stack|out of memory|lack of memory|^\s+at /im;

testWith(
  ["prlimit", "truncate", "curl"],
  "past a limit comes a refusal that names it",
  async (t) => {
    await using home = new Home();
    for (const { name, files = {}, script, says, code = 1 } of CASES) {
      await t.step(name, async () => {
        remove(home.path);
        ensureFolder(home.path);
        for (const [path, content] of Object.entries(files)) home.write(path, content);
        const env = { DD: home.layer, PORT: `${freePort()}` };
        const result = await home.exec([...CAPPED, "bash", "-c", script], { env });
        const said = result.stderr + result.stdout;
        assert.doesNotMatch(result.stderr, INTERNAL_FAULT);
        assert.ok(says.test(said), said.slice(0, 2000));
        assert.equal(result.code, code);
      });
    }
  },
);
