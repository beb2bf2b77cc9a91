// Every surface must tell the same of one busy home.
import assert from "node:assert/strict";
import { join } from "../../../runtime/path.ts";
import { FIXTURES, Home } from "../../support/home.ts";
import { ask } from "../../support/http.ts";
import { connectAgent } from "../../support/mcp.ts";
import { testWith } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";

const SHOP = { cwd: "src/shop" };
const pick = (rows, ...keys) => rows.map((row) => keys.map((key) => row[key])).sort();

async function makeBusy(home: Home) {
  home.write("src/shop/Procfile", `web: node ${join(FIXTURES, "processes", "server.mjs")} $PORT`);
  home.write("code/blog/post", "");
  for (const folder of ["src/shop", "code/blog"]) await home.commitAll(folder);
  await home.git("src/shop", "switch", "-qc", "cart");
  home.write("src/shop/draft", "");
  home.writeConfig({
    collectors: [
      { name: "red", command: "echo 'Error: no route' >&2; exit 3", indicator: { icon: "R" } },
      { name: "green", command: "echo 1" },
      { name: "off", command: "true", disable: 1 },
      { name: "lint", command: "true", interval: 600, each: "project" },
    ],
  });
  for (const name of ["red", "green"]) await home.output(["collector", "run", name]);
  const url = await home.serve();
  const [{ port }] = await home.json(["up", "-o", "json"], SHOP);
  return { url, port };
}

testWith(["ps", "ss"], "the terminal, agents, the page and the prompt agree", async (t) => {
  await using home = new Home();
  const { url, port } = await makeBusy(home);
  await using agent = await connectAgent(home, SHOP);
  const shop = home.at("src/shop");

  await t.step("on projects", async () => {
    const listed = await home.json(["projects", "-o", "json"]);
    assert.deepEqual(pick(listed, "name", "branch", "changed", "ports"), [
      ["blog", "main", 0, []],
      ["shop", "cart", 1, [port]],
    ]);
    assert.deepEqual((await agent.json("projects")).projects, listed);
    for (const { name, path } of listed) {
      assert.ok((await home.json(["path", "locate", name, "-o", "json"])).includes(path), name);
    }
  });

  await t.step("on ports", async () => {
    const own = (ports) => ports.filter(({ project }) => project === shop);
    const listed = own(await home.json(["ports", "-o", "json"]));
    assert.deepEqual(pick(listed, "port", "process"), [[port, "web"]]);
    assert.deepEqual(own((await agent.json("ports")).ports), listed);
  });

  await t.step("on collectors and processes", async () => {
    const status = await home.json(["status", "-o", "json"], SHOP);
    const told = await agent.json("status");
    assert.deepEqual([status.running, told.running], [true, true]);
    assert.deepEqual(pick(status.collectors, "name").flat(), [
      "green",
      "housekeeper",
      "off",
      "red",
    ]);
    assert.deepEqual(pick(told.collectors, "name"), pick(status.collectors, "name"));
    const keys = ["name", "state", "url", "pid"];
    assert.deepEqual(pick(told.processes, ...keys), pick(status.processes, ...keys));
    const context = await home.json(["context", "-o", "json"], SHOP);
    assert.deepEqual(pick(context.collectors, "name", "exit_code"), [["green", 0], ["red", 3]]);
    assert.deepEqual(pick(context.processes, "url"), pick(status.processes, "url"));
    assert.deepEqual([context.project.changed, context.ports[0].port], [1, port]);
  });

  await t.step("the page and the prompt", async () => {
    const wanted = [/cart/, /1 changed/, new RegExp(`:${port}`), /Error: no route/];
    await eventually("the overview has it all", async () => {
      const { text } = await ask(`${url}/system/overview`);
      return wanted.every((pattern) => pattern.test(text));
    });
    const prompt = await home.output(["ps1", "--full", "--git-wait", "60000"], SHOP);
    for (const pattern of [/cart/, /\?1/, new RegExp(`:${port}`), /🚨R/]) {
      assert.match(prompt, pattern);
    }
  });
});
