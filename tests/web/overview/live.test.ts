import assert from "node:assert/strict";
import { browserTest } from "../../support/browser.ts";
import { eventually } from "../../support/wait.ts";
import { breakSite, serveSite, SITE, siteBadge, siteChip } from "./scene.ts";

browserTest("a collector turns red with no reload", async ({ home, page, problems }) => {
  await page.goto(`${await serveSite(home)}/system/overview`);
  await siteBadge(page, "ok").waitFor();
  await page.evaluate("window.isSameDocument = true");
  await breakSite(home);
  assert.equal(await siteBadge(page, "error").textContent(), "Exit 1");
  await siteChip(page, "error").waitFor();
  await eventually("the tab says so", async () => await page.title() === "(1 failing) Overview");
  assert.equal(await page.evaluate("window.isSameDocument"), true);
  assert.deepEqual(problems, []);
});

browserTest("run now, stop and start work by keyboard", async ({ home, page, problems }) => {
  await page.goto(`${await serveSite(home)}/system/overview`);
  await siteBadge(page, "ok").waitFor();
  await page.getByRole("link", { name: "site", exact: true }).press("Enter");
  await page.locator(".details pre", { hasText: "[stdout]" }).waitFor();

  home.write("site", "42\n");
  await page.getByRole("button", { name: "Run site now" }).press("Enter");
  await page.locator(".reading strong", { hasText: "42" }).waitFor();
  assert.equal(await page.locator(".details pre").first().textContent(), "42");
  assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Run site now");

  await page.getByRole("button", { name: "Stop site" }).press("Enter");
  await page.locator("#collector-site .next", { hasText: "stopped" }).waitFor();
  await page.keyboard.press("Enter");
  await page.locator("#collector-site .next time").waitFor();
  assert.deepEqual(problems, []);
});

browserTest("ten tabs share one stream, and all stay current", async ({ home, context }) => {
  const address = await serveSite(home);
  const tabs = [];
  // With a stream each, the seventh would never load.
  while (tabs.length < 10) {
    tabs.push(await context.newPage());
    await tabs.at(-1).goto(`${address}/system/search`);
  }
  await tabs.shift().close();
  await tabs.at(-1).goto(`${address}/system/overview`);
  await breakSite(home);
  await siteBadge(tabs.at(-1), "error").waitFor();
  for (const tab of tabs) await siteChip(tab, "error").waitFor();
});

browserTest("a page is kept current over HTTPS", async ({ home, page, problems }) => {
  await page.goto(`${await serveSite(home, ["--ssl"])}/system/overview`);
  await siteBadge(page, "ok").waitFor();
  await breakSite(home);
  await siteBadge(page, "error").waitFor();
  assert.deepEqual(problems, []);
});

browserTest("a browser without shared workers is kept current too", async ({ home, page }) => {
  await page.addInitScript("delete window.SharedWorker");
  const address = await serveSite(home);
  const stream = page.waitForResponse("**/system/events");
  await page.goto(`${address}/system/overview`);
  await stream;
  await breakSite(home);
  await siteBadge(page, "error").waitFor();
});

browserTest("the page says when it is offline, and catches up", async ({ home, page }) => {
  await page.goto(`${await serveSite(home)}/system/overview`);
  await siteBadge(page, "ok").waitFor();
  await home.output(["stop"]);
  await page.locator("#offline").waitFor();
  await page.locator("dashboard-bar .connection", { hasText: "Offline" }).waitFor();
  await page.getByRole("button", { name: "Run site now" }).click();
  await page.locator("#refusal", { hasText: "cannot be reached" }).waitFor();

  await breakSite(home);
  await home.output(["serve"]);
  await siteBadge(page, "error").waitFor();
  await siteChip(page, "error").waitFor();
  assert.equal(
    await page.locator("#offline, #refusal, .connection *").filter({ visible: true }).count(),
    0,
  );
});

browserTest("a broken config shows its error until it is mended", async ({ home, page }) => {
  await page.goto(`${await serveSite(home)}/system/overview`);
  await siteBadge(page, "ok").waitFor();
  home.write("DD/config/config.json", '{"collectors": [');
  assert.match(await page.locator("#config-error").textContent(), /config\.json/);
  await page.locator("dashboard-bar a", { hasText: "Config error" }).waitFor();
  home.write("site", "still running\n");
  await page.getByRole("button", { name: "Run site now" }).click();
  await page.locator("#collector-site .note", { hasText: "still running" }).waitFor();

  const mended = {
    collectors: [SITE, { name: "new", command: "true" }],
    path_aliases: { up: "/" },
  };
  Deno.renameSync(
    home.write("saved.tmp", JSON.stringify(mended)),
    home.at("DD/config/config.json"),
  );
  await page.locator("#collector-new").waitFor();
  await page.getByText("Skills, aliases and layers").click();
  await page.locator("#aliases dt", { hasText: "up" }).waitFor();
  await page.locator("#config-error").waitFor({ state: "detached" });
});
