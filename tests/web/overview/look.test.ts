import assert from "node:assert/strict";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { serveDemo } from "../../support/demo.ts";
import { eventually } from "../../support/wait.ts";
import { serveSite, siteBadge } from "./scene.ts";

const LOOKS = [["light", 1360], ["dark", 1360], ["light", 360]];

async function checkEveryLook(page, url) {
  await page.goto(url);
  await eventually("it has loaded", async () => !await page.locator("[aria-busy=true]").count());
  for (const [colorScheme, width] of LOOKS) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const where = `${url} ${colorScheme} ${width}`;
    assert.deepEqual(await seriousAxeFindings(page), [], where);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width, where);
  }
}

browserTest("the views are accessible in light, dark and at 360 px", async (scene) => {
  const { home, page, problems } = scene;
  const address = await serveDemo(home);
  await home.output(["collector", "write-result", "backup", "3"], { input: "x".repeat(300) });
  for (const path of ["/system/overview?collector=backup", "/system/search", "/app/welcome"]) {
    await checkEveryLook(page, address + path);
  }
  assert.deepEqual(problems, []);
  await home.output(["auth", "add-user", "guest", "long enough"]);
  await checkEveryLook(page, `${address}/no/such/thing`);
  await checkEveryLook(page, address.replace("127.0.0.1", "elsewhere.test"));
});

browserTest("the overview and search work without JavaScript", async ({ home, context }) => {
  const page = await context.browser().newPage({ javaScriptEnabled: false });
  const address = await serveSite(home);
  await home.output(["collector", "run", "site"]);
  await page.goto(`${address}/system/overview`);
  await page.getByRole("link", { name: "Search" }).click();
  await page.getByRole("searchbox").fill("site");
  await page.keyboard.press("Enter");
  await page.waitForURL("**/search?q=site");
  await page.getByRole("link", { name: "site Shop Collector" }).click();
  await siteBadge(page, "ok").waitFor();
  await page.getByRole("button", { name: "Stop site" }).click();
  await page.getByRole("button", { name: "Start site" }).waitFor();
});

browserTest("every example on the welcome page works", async ({ home, page, problems }) => {
  await home.output(["init"]);
  await page.goto(`${await home.serve()}/app/welcome`);
  assert.match(await page.locator("#memory").textContent(), /has \d+ GB/);
  await page.getByLabel("Your name").fill('<b>"you"');
  await page.getByRole("button", { name: "Greet" }).click();
  await page.getByText('Hello, <b>"you"!').waitFor();
  assert.equal(await page.getByLabel("Your name").inputValue(), '<b>"you"');

  await page.getByRole("button", { name: "Roll a die" }).click();
  await page.locator("#die", { hasText: /^[1-6]$/ }).waitFor();

  const [command] = /dashboard collector add .*/.exec(await page.locator("pre").last().innerText());
  home.writeExecutable("../bin/uptime", "#!/bin/sh\necho up for ages\n");
  await home.output(command.split(" ").slice(1));
  await page.locator("#load", { hasText: "up for ages" }).waitFor();
  assert.equal(await page.locator(".runtime-error").count(), 0);
  assert.deepEqual(problems, []);
});
