import assert from "node:assert/strict";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { freePort } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";
import { eventually } from "../../support/wait.ts";
import { SITE } from "./scene.ts";

const LONG = `The cause is long, ${"and it goes on, ".repeat(8)}to its very end`;
const configOf = (home) => JSON.parse(home.read("DD/config/config.json"));

/** At 360 px, neither an ellipsis nor the window's edge cuts it. */
async function assertWhole(locator) {
  await locator.page().setViewportSize({ width: 360, height: 800 });
  const isWhole = await locator.evaluate((element) =>
    element.scrollWidth <= element.clientWidth + 1 && element.getBoundingClientRect().right <= 360
  );
  assert.ok(isWhole, String(locator));
}

browserTest("each kind of red shows its cause and a next step, one click away", async (scene) => {
  const { home, page, problems } = scene;
  home.write("plain.sh", "true\n");
  const address = `127.0.0.1:${freePort()}`;
  const kinds = {
    exit: [{ command: `echo '${LONG}' >&2; false`, env: { REGION: "eu" } }, /collector run exit/],
    slow: [{ command: "sleep 60", timeout: 1 }, /collector set slow --timeout 4s/],
    absent: [{ command: "no-such-program" }, /give its full path/],
    plain: [{ command: "./plain.sh" }, /chmod \+x/],
    folder: [{ command: "true", cwd: "/no/such/folder" }, /Create it/],
    high: [{ command: "echo 9", fail_above: 5 }, /--fail-above N/],
    words: [{ command: "echo many", warn_above: 5 }, /print one number/],
    json: [{ command: "echo {", format: "json" }, /read as json/],
    icon: [{ command: "echo x", indicator: { icon: "[% n %]" } }, /print JSON/],
    http: [{ check: { http: `http://${address}/` } }, /start or mend the server/],
    tcp: [{ check: { tcp: address } }, /Start what should listen/],
    late: [{ interval: undefined, expect_every: 1 }, /write-result late 0/],
  };
  const collectors = Object.entries(kinds)
    .map(([name, [keys]]) => ({ name, interval: 3600, cwd: "home", ...keys }));
  home.writeConfig({ collectors });
  await page.goto(`${await home.serve()}/system/overview`);
  for (const [name, [, step]] of Object.entries(kinds).reverse()) {
    await page.locator(`#collector-${name}-toggle`).click();
    await page.locator(`#collector-${name} .why .notice`, { hasText: step }).waitFor();
  }
  const facts = await page.locator(".why .facts").innerText();
  for (const fact of [home.at(), "sh -c", "30 s", "REGION=eu"]) {
    assert.ok(facts.includes(fact), fact);
  }
  assert.deepEqual(await seriousAxeFindings(page), []);
  await assertWhole(page.locator("#attention").getByText(LONG));
  await assertWhole(page.locator(".why p", { hasText: LONG }));
  await assertWhole(page.locator(".details pre").first());
  await page.getByRole("link", { name: "History and charts" }).click();
  await page.waitForURL(/system\/collector/);
  await assertWhole(page.locator(".why p", { hasText: LONG }));
  assert.deepEqual(problems, []);
});

browserTest("the overview and the form do what they say", async ({ home, page, problems }, t) => {
  home.write("site", "all is well\n");
  home.writeConfig({ collectors: [SITE, { name: "backup", expect_every: 86400 }] });
  const url = await home.serve();
  const button = (name) => page.getByRole("button", { name, exact: true });
  const field = (label) => page.getByLabel(label, { exact: true });
  async function fillNew(name, command) {
    await page.goto(`${url}/system/collector/edit`);
    await field("Name").fill(name);
    await page.getByRole("radio", { name: "Command" }).check();
    await field("Shell text").fill(command);
  }

  await t.step("an emptied Interval is a minute", async () => {
    await page.goto(`${url}/system/collector/edit?name=site`);
    await field("Interval").fill("");
    await button("Save").click();
    await page.locator("#collector-site dd", { hasText: /^every 1 min/ }).waitFor();
    assert.equal(configOf(home).collectors[0].interval, 60);
  });

  await t.step(
    "what write-result feeds cannot be run, and the housekeeper has no row",
    async () => {
      assert.equal(await button("Run site now").count(), 1);
      assert.equal(await button("Run backup now").count(), 0);
      assert.equal(await page.locator("#collector-housekeeper").count(), 0);
      await page.goto(`${url}/system/collector?name=backup`);
      assert.equal(await button("Run now").count(), 0);
      const form = { name: "backup" };
      assert.equal(
        (await page.request.post(`${url}/system/collectors/run`, { form })).status(),
        400,
      );
    },
  );

  await t.step("stopped collectors are announced, and a button starts them", async () => {
    await page.goto(`${url}/system/overview`);
    await home.output(["stop", "collector"]);
    await page.getByText("The collectors are stopped.").waitFor();
    assert.equal(await page.getByText("Nothing needs your attention").count(), 0);
    await button("Start again").click();
    await page.getByText("Nothing needs your attention").waitFor();
  });

  await t.step("Try it waits, and a double click tries and saves once", async () => {
    await fillNew("each", "echo >> tries; until test -f go; do sleep 0.1; done");
    await button("Try it").dblclick();
    await page.locator("#try[aria-busy=true]").waitFor();
    home.write("go", "");
    await page.getByText("was not recorded").waitFor();
    assert.equal(home.read("tries"), "\n");
    await field("Run in each").selectOption("project");
    await button("Save").dblclick();
    await page.waitForURL(/overview/);
  });

  await t.step("one that runs in each project has a row, with Edit and Remove", async () => {
    const row = page.locator("#collector-each");
    await row.getByRole("link", { name: "Edit" }).waitFor();
    await row.getByText("Remove…").click();
    await button("Yes, remove it").dblclick();
    await row.waitFor({ state: "detached" });
    assert.ok(await page.locator("#refusal").isHidden());
  });

  await t.step("a removed collector's name gets a fresh history", async () => {
    await home.output(["collector", "add", "again", "--command", "false"]);
    await page.locator("#collector-again .badge[data-state=error]").waitFor();
    await home.output(["collector", "remove", "again"]);
    await page.locator("#collector-again").waitFor({ state: "detached" });
    await fillNew("again", "true");
    await button("Save").click();
    await page.locator("#collector-again .badge[data-state=ok]").waitFor();
    assert.match(await page.locator("#collector-again svg title").textContent(), /^0 of the last/);
  });

  await t.step("Ctrl-K finds an action, which adds a link; Remove takes it away", async () => {
    await page.keyboard.press("Control+k");
    await page.keyboard.type("add link");
    await page.keyboard.press("Enter");
    await field("The link's name").fill("Staging");
    await field("The link's address").fill("localhost:3000");
    await button("Add link").dblclick();
    await page.locator("#links a", { hasText: "Staging" }).waitFor();
    assert.deepEqual(configOf(home).links, { Staging: { url: "http://localhost:3000" } });
    await button("Remove Staging").dblclick();
    await page.locator("#links a").waitFor({ state: "detached" });
    assert.ok(await page.locator("#refusal").isHidden());
  });

  await t.step("an exact name comes first", async () => {
    await home.output(["link", "add", "Elsewhere", "/app/x", "--group", "backup"]);
    const found = await eventually("the link is found", async () => {
      await page.goto(`${url}/system/search?q=backup`);
      const titles = await page.locator("main .item b").allInnerTexts();
      return titles.includes("Elsewhere") && titles;
    });
    assert.equal(found[0], "backup");
  });
  assert.deepEqual(problems, []);
});

browserTest("a project's view says why, and outlives a broken Procfile", async (scene, t) => {
  const { home, page } = scene;
  const secret = "k3Vq9xTz7LmPw2Rb8NcY";
  const command = `echo serving ${"--a-long-option ".repeat(6)}${secret}; exec sleep 600`;
  home.write("projects/shop/Procfile", `web: ${command}\njob: echo 'Error: no database'; exit 3\n`);
  home.write("projects/shop/.env", `API_TOKEN=${secret}\n`);
  await makeProject(home, "projects/shop");
  for (let number = 1; number <= 9; number++) await makeProject(home, `projects/app${number}`);
  const inShop = { cwd: "projects/shop" };
  const check = `echo ${"x".repeat(188)} $API_TOKEN >&2; false`;
  await home.output(["collector", "add", "tests", "--project", "--command", check], inShop);
  const url = await home.serve();

  await t.step("an edit shows in the checkout that was touched longest ago", async () => {
    await page.goto(`${url}/system/overview?projects=dirty`);
    await page.locator("#attention").getByText("shop · tests").waitFor();
    assert.ok(!(await page.content()).includes(secret.slice(0, 8)));
    const oldest = (await home.json(["projects", "-o", "json"])).findLast((it) => !it.changed);
    home.write(`projects/${oldest.name}/README.md`, "Edited\n");
    await page.locator("#projects").getByText(oldest.name, { exact: true }).waitFor();
  });

  await t.step("a failed check and a failed process show why", async () => {
    await page.locator("#attention").getByText("shop · tests").click();
    await page.locator("#checks .next-step", { hasText: "collector run tests" }).waitFor();
    await page.getByRole("button", { name: "Start all" }).click();
    await page.locator("#process-job").getByText("Error: no database").first().waitFor();
    const shown = page.locator("#process-web .command");
    assert.ok(!(await shown.innerText()).includes(secret));
    await assertWhole(shown);
    await assertWhole(page.locator("#process-job .crash"));
  });

  await t.step("Stop and the log stay", async () => {
    home.write("projects/shop/Procfile", "this is no process\n");
    await page.locator("#processes > .notice").waitFor();
    await page.locator("#log").getByText("serving").first().waitFor();
    await page.getByRole("button", { name: "Stop web" }).click();
    await page.locator("#process-web").waitFor({ state: "detached" });
    assert.ok(await page.locator("#refusal").isHidden());
  });
});
