// The sample skill in fixtures/skills, from install to uninstall, beside a running service.
import assert from "node:assert/strict";
import { currentHost } from "../../skills/dependencies/step.ts";
import { copyTree } from "../../skills/tree.ts";
import { browserTest } from "../support/browser.ts";
import { FIXTURES } from "../support/home.ts";
import { eventually } from "../support/wait.ts";
import { fakePackageManagers, install, installed } from "./support.ts";

browserTest("the sample skill works in every part", async ({ home, page, problems }, t) => {
  copyTree(`${FIXTURES}/skills`, home.at("src"));
  for (const name of ["greenhouse", "almanac"]) await home.commitAll(`src/${name}`);
  const calls = fakePackageManagers(home);
  const url = await home.serve();
  const text = async (path: string) => await (await fetch(url + path)).text();
  const answers = (path: string, status: number) =>
    eventually(`${path} answers ${status}`, async () => {
      const response = await fetch(url + path);
      await response.body?.cancel();
      return response.status === status;
    });

  await t.step("its manifests run in order", async () => {
    const { steps } = await install(home, "src/greenhouse");
    const tools = ["npx", "python", "cpanm", "cpanm", "make", "make", "make", "make", "docker"];
    assert.deepEqual(calls().slice(-tools.length).map(([tool]) => tool), tools);
    if (currentHost().family === "debian") {
      assert.deepEqual(calls()[0], ["apt-get", "install", "-y", "greenhouse-sensors"]);
    }
    assert.equal(steps.at(-1).manifest, "dockerfile");
    assert.deepEqual(installed(home), ["almanac", "greenhouse"]);
  });

  await t.step("commands and hooks", async () => {
    const watered = await home.output(["greenhouse.water", "fern"]);
    assert.equal(watered, "Watered fern; still thirsty: basil, tomato\n");
    assert.equal((await home.run(["greenhouse.water", "cactus"])).code, 2);
    assert.equal(home.read("DD/skills/greenhouse/logs/water.log"), "watering fern\n");
    const report = await home.output(["greenhouse.report"]);
    assert.match(report, /^spring\n-+\nGreenhouse Run Report\n-+\n✅ 10-season\n-+\n21 degrees\n$/);
    const where = await home.output(["greenhouse.shed.where"]);
    assert.equal(where, "in the shed, behind the greenhouse\n");
  });

  await t.step("pages, routes, handlers, assets and nav", async () => {
    await answers("/plants", 200);
    await page.goto(`${url}/plants`);
    await page.getByText("21 degrees").waitFor();
    assert.deepEqual(await page.locator(".plant").allInnerTexts(), ["BASIL", "TOMATO"]);
    await page.getByRole("button", { name: "basil" }).click();
    await page.getByText("Watered basil").waitFor();
    assert.deepEqual(problems, []);
    await page.goto("about:blank");
    assert.match(await text("/app/greenhouse/shed"), /<a href="\/plants">[^]*Spades and twine/);
    assert.match(await text("/app/greenhouse/notes"), /\/ajax\/greenhouse\/folder/);
    assert.equal(await text("/ajax/greenhouse/folder"), home.at("DD/config"));
    assert.equal(await text("/others/greenhouse/care.txt"), "Water in the morning.\n");
  });

  await t.step("collectors, and an update that keeps its state", async () => {
    home.write("src/greenhouse/dashboards/public/others/care.txt", "Water at dusk.\n");
    await home.output(["skills", "update", "greenhouse"]);
    assert.equal(await text("/others/greenhouse/care.txt"), "Water at dusk.\n");
    await eventually("the prompt counts one thirsty plant", async () => {
      await home.output(["collector", "run", "greenhouse.thirst"]);
      return /🌱1/.test(await home.output(["ps1"]));
    });
    await eventually("the service has run the other collector", async () => {
      return /in the shed/.test(await home.output(["collector", "output", "greenhouse.shed"]));
    });
  });

  await t.step("docker services", async () => {
    const { docker } = await home.json(["skills", "usage", "greenhouse", "-o", "json"]);
    const [{ files }] = docker.services;
    assert.deepEqual(files, [home.at("DD/skills/greenhouse/config/docker/sensors/compose.yml")]);
    const plan = await home.json(["docker", "compose", "--dry-run", "up", "sensors"]);
    assert.deepEqual(plan.files, files);
  });

  await t.step("disable, enable and uninstall show without a restart", async () => {
    for (const [action, status] of [["disable", 404], ["enable", 200], ["uninstall", 404]]) {
      await home.output(["skills", action, "greenhouse"]);
      for (const path of ["/app/greenhouse/notes", "/v1/climate"]) await answers(path, status);
    }
    assert.deepEqual(installed(home), ["almanac"]);
  });
});
