import assert from "node:assert/strict";
import { join } from "../../../runtime/path.ts";
import { FIXTURES, Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { makeProject } from "../../support/projects.ts";
import { eventually } from "../../support/wait.ts";

const SERVER = `node ${join(FIXTURES, "processes", "server.mjs")}`;

testWith(
  ["node", "ss", "ps"],
  "dev processes show in projects, ports and the overview",
  async () => {
    await using home = new Home();
    home.write("src/shop/Procfile", `web: cd / && ${SERVER}\nworker: sleep 300\n`);
    const shop = await makeProject(home, "src/shop");
    home.write("elsewhere/Procfile", "job: exit 3\n");
    await home.output(["projects", "watch", "shop"]);
    const address = await home.serve();
    const [{ port, pid, url }] = await home.json(["up", "-o", "json"], { cwd: shop });
    await assert.rejects(home.output(["up"], { cwd: "elsewhere" }), /status 3/);

    const [ofShop, ofElsewhere] = await home.json(["projects"], { cwd: shop });
    assert.deepEqual(ofShop.processes[0], {
      name: "web",
      state: "ready",
      pid,
      port,
      url,
      crash: null,
    });
    assert.deepEqual(ofShop.ports, [port]);
    assert.equal(ofElsewhere.path, home.at("elsewhere"));
    const table = await home.output(["projects", "-o", "table"]);
    assert.match(
      table,
      new RegExp(`^shop .* web:${port}, worker .*\nelsewhere .* job failed`, "m"),
    );
    const [{ project, process }] = await home.json(["ports", `${port}`]);
    assert.deepEqual([project, process], [shop, "web"]);

    const expected = [`>web:${port}</a>`, "The process worker: ready", "elsewhere · job"];
    await eventually("the overview has them", async () => {
      const html = await (await fetch(`${address}/system/overview`)).text();
      return expected.every((text) => html.includes(text));
    });

    await home.output(["down"], { cwd: "elsewhere" });
    await home.output(["down"], { cwd: shop });
    const left = await home.json(["projects"]);
    assert.deepEqual(left.map(({ name, processes }) => [name, processes]), [["shop", []]]);
  },
);
