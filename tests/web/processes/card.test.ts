import assert from "node:assert/strict";
import { projectUrl } from "../../../core/projects/addresses.ts";
import { join } from "../../../runtime/path.ts";
import { openApp } from "../../support/app.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { FIXTURES, Home } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";
import { eventually, isAlive } from "../../support/wait.ts";

const SERVER = `node ${join(FIXTURES, "processes", "server.mjs")}`;

Deno.test("the browser starts a project only once it is trusted", async () => {
  await using home = new Home();
  const path = await makeProject(home, "src/shop");
  home.write("src/shop/Procfile", "web: serve --password hunter2\n");
  const plans = [];
  const link = { callOrStart: (_runtime, _verb, { plan }) => plans.push(plan) };
  await using app = await openApp(home, { link });
  const body = new URLSearchParams({ path });
  const start = () => app.request("/system/processes/start", { method: "POST", body });

  const refused = await start();
  assert.equal(refused.status, 403);
  assert.match(await refused.text(), /trust or watch/);
  const view = await (await app.request(projectUrl(path))).text();
  assert.match(view, /serve --password/);
  assert.doesNotMatch(view, /hunter2|processes\/start/);
  assert.deepEqual(plans, []);

  home.write(".developer-dashboard/config/trust.json", JSON.stringify({ folders: [path] }));
  assert.equal((await start()).status, 204);
  assert.deepEqual(plans.map(({ folder, wanted }) => [folder, wanted]), [[path, ["web"]]]);
});

browserTest("a project's view starts, restarts and stops, with a live log", async (scene) => {
  const { home, page, problems } = scene;
  const path = await makeProject(home, "src/shop");
  home.write("src/shop/Procfile", `web: ${SERVER}\nworker: touch notes; tail -f notes\n`);
  await page.goto(await home.serve() + projectUrl(path));
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const processes = async () => (await home.json(["status", "-o", "json"])).processes;
  const webPid = async () => (await processes()).find(({ name }) => name === "web")?.pid;

  await press("Watch");
  await press("Start all");
  const address = await page.locator("#process-web a.port").getAttribute("href");
  assert.equal((await (await fetch(address)).json()).folder, path);

  const log = page.locator("#log");
  home.write("src/shop/notes", "<b>first</b>\n");
  await log.getByText("<b>first</b>").waitFor();
  Deno.writeTextFileSync(home.at("src/shop/notes"), "second\n", { append: true });
  await log.getByText("second").waitFor();
  assert.deepEqual(await seriousAxeFindings(page), []);

  const before = await webPid();
  await press("Restart web");
  const after = await eventually("web runs again", async () => {
    const pid = await webPid();
    return pid !== before && pid;
  });
  await press("Stop all");
  await page.locator("#process-web").getByText("stopped").waitFor();
  await eventually("web has ended", () => !isAlive(after));
  assert.deepEqual(problems, []);
});
