import assert from "node:assert/strict";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { serveDemo } from "../../support/demo.ts";
import { eventually } from "../../support/wait.ts";

browserTest(
  "Ctrl-K finds pages, collectors, skills and views",
  async ({ home, page, problems }) => {
    const address = await serveDemo(home);
    await page.goto(`${address}/app/release`);
    const journeys = {
      "oncall": "/app/runbook",
      "queue": "/system/overview?collector=queue-depth",
      "deployments": "/app/deploy",
      "postgres": "/system/overview#skills",
      "inspec": "/system/inspect",
    };
    for (const [typed, path] of Object.entries(journeys)) {
      await page.keyboard.press("Control+k");
      await page.keyboard.type(typed);
      await page.keyboard.press("Enter");
      await page.waitForURL(address + path);
    }
    assert.deepEqual(problems, []);
  },
);

browserTest("the palette is steered by keys, which the page never sees", async ({ home, page }) => {
  home.write(
    "DD/dashboards/keys",
    "HTML: <script>seen = []; onkeydown = (e) => seen.push(e.key)</script>",
  );
  await page.goto(`${await home.serve()}/app/keys`);
  await page.getByRole("link", { name: "Pages" }).click();
  const options = page.getByRole("option");
  await options.first().waitFor();
  assert.deepEqual(new Set(await options.locator(".small").allTextContents()), new Set(["Page"]));

  await page.keyboard.press("ArrowUp");
  assert.equal(await options.last().getAttribute("aria-selected"), "true");
  assert.deepEqual(await seriousAxeFindings(page), []);

  await page.keyboard.type("zzzz");
  await page.getByText("Nothing matches.").waitFor();
  await page.keyboard.press("Escape");
  await eventually("it has closed", () => page.getByRole("dialog").isHidden());
  assert.deepEqual(await page.evaluate("seen"), []);
});
