import assert from "node:assert/strict";
import { makeHelpers } from "../../../core/helpers/helpers.ts";
import { HELPER_NAMES } from "../../../core/script-host/typescript/helper-names.ts";
import { readAsset } from "../../../runtime/executable/assets.ts";
import { join, toFileUrl } from "../../../runtime/path.ts";
import { Home, ROOT } from "../../support/home.ts";
import { slowTest } from "../../support/needs.ts";
import { pageText, visit } from "../pages/code/support.ts";

const DECLARATIONS = readAsset("core/helpers/dashboard.d.ts.txt");

Deno.test("the module exports and declares exactly the helpers that there are", async () => {
  await using home = new Home();
  const made = Object.keys(makeHelpers({ runtime: await home.runtime(), write() {} })).sort();
  const declared = [...DECLARATIONS.matchAll(/export (?:function|const) (\w+)/g)];
  assert.deepEqual(HELPER_NAMES, made);
  assert.deepEqual(declared.map(([, name]) => name).sort(), made);
});

Deno.test("a skill in TypeScript runs with nothing else installed", async () => {
  await using home = new Home();
  const root = "DD/skills/shop";
  const collectors = [{
    name: "stock",
    lang: "ts",
    code: 'import { label } from "./lib/label.ts"; print(label("collector"));',
  }];
  home.write(`${root}/.env`, "CURRENCY=€\n");
  home.write(`${root}/config/config.json`, JSON.stringify({ price: 3, collectors }));
  home.write(
    `${root}/lib/label.ts`,
    `import { skill } from "dashboard";
     export const label = (what: string): string =>
       [what, skill?.name, skill?.config().price, Deno.env.get("CURRENCY")].join(" ");`,
  );
  home.writeExecutable(`${root}/cli/buy.d/10-check.ts`, 'console.error("checked"); Deno.exit(2);');
  home.writeExecutable(
    `${root}/cli/buy.ts`,
    `import { hookResults, lastHookResult, print, skill } from "dashboard";
     import { label } from "../lib/label.ts";
     const { exit_code } = hookResults()["10-check.ts"];
     print([label(Deno.args[0]), exit_code, lastHookResult()?.stderr, skill?.stateRoot]);`,
  );
  const importLabel = (up) => `import { label } from "${up}lib/label.ts";`;
  const page = pageText("ts", [`${importLabel("../")} print("@@", label("page"), "@@");`]);
  home.write(`${root}/dashboards/index`, page);
  home.write(`${root}/dashboards/ajax/price.ts`, `${importLabel("../../")} print(label("ajax"));`);
  await home.output(["version"]);
  const options = { env: { PATH: home.bin } };

  const bought = await home.json(["shop.buy", "fig"], options);
  assert.deepEqual(bought, ["fig shop 3 €", 2, "checked\n", home.at(`${root}/state`)]);
  const run = await home.json(["collector", "run", "shop.stock"], options);
  assert.equal(run.stdout, "collector shop 3 €");
  const url = await home.serve([], options);
  assert.deepEqual((await visit(`${url}/app/shop`)).marked, ["page shop 3 €"]);
  assert.equal((await visit(`${url}/ajax/shop/price`)).document, "ajax shop 3 €");

  home.write(`${root}/lib/label.ts`, "export const label = () => 'edited';");
  assert.equal((await visit(`${url}/ajax/shop/price`)).document, "edited");
});

Deno.test("a command's failure shows its own lines alone, and stop is quiet", async () => {
  await using home = new Home();
  const file = home.writeExecutable("DD/cli/fail.ts", "type T = 1;\nthrow new Error('boom');");
  const failed = await home.run(["fail"]);
  const withoutColumn = failed.stderr.replace(/:\d+\n$/, "");
  assert.deepEqual([failed.code, withoutColumn], [1, `Error: boom\n    at file://${file}:2`]);
  home.writeExecutable(
    "DD/cli/halt.ts",
    "import { stop } from 'dashboard'; stop(process.argv[2]);",
  );
  const halted = await home.run(["halt", "closed"]);
  assert.deepEqual([halted.code, halted.stderr], [1, "closed\n"]);
  assert.equal(await home.output(["halt"]), "");
});

slowTest("the helpers have the types that are declared for them", async () => {
  await using home = new Home();
  const helpers = toFileUrl(join(ROOT, "core/helpers/helpers.ts"));
  home.write(
    "dashboard.ts",
    DECLARATIONS.replace('module "dashboard"', "namespace declared") + `
    import type { makeHelpers } from "${helpers}";
    // The parameters are declared as text, which all but a JSON body's are.
    export const check = (real: ReturnType<typeof makeHelpers>): Omit<typeof declared, "params"> => real;`,
  );
  const argv = [Deno.execPath(), "check", "--config", join(ROOT, "deno.json"), "dashboard.ts"];
  const { code, stderr } = await home.exec(argv, { env: Deno.env.toObject() });
  assert.equal(code, 0, stderr);
});
