import assert from "node:assert/strict";
import { serveOnLoopback } from "../../core/collectors/support.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";

browserTest(
  "a check is added in the form, warns, fails, recovers and is removed",
  async (scene) => {
    const { home, page, problems } = scene;
    let db = "up";
    let delayMs = 0;
    await using site = serveOnLoopback(async () => {
      await new Promise((resolve) => setTimeout(resolve, delayMs));
      return Response.json({ db });
    });
    await page.goto(`${await home.serve()}/system/overview`);
    await page.getByRole("link", { name: "Add collector" }).click();
    const fields = {
      "Name": "site",
      "Address": `http://127.0.0.1:${site.addr.port}/`,
      "JSON values": "db=ready",
      "Interval": "0.5s",
      "Warn above": "1500",
    };
    for (const [label, text] of Object.entries(fields)) {
      await page.getByLabel(label, { exact: true }).fill(text);
    }
    await page.getByRole("button", { name: "Try it" }).click();
    await page.getByText('json db is "up", not "ready"').first().waitFor();
    assert.deepEqual(await seriousAxeFindings(page), []);
    await page.getByLabel("JSON values").fill("db=up");
    await page.getByRole("button", { name: "Save" }).click();

    const row = page.locator("#collector-site");
    const untilBadge = (place, state) => place.locator(`.badge[data-state=${state}]`).waitFor();
    await untilBadge(row, "ok");
    delayMs = 1600;
    await untilBadge(row, "warn");
    [db, delayMs] = ["down", 0];
    await untilBadge(row, "error");

    await row.getByRole("link", { name: "History and charts" }).click();
    await page.getByText('json db is "down", not "up"').waitFor();
    db = "up";
    await untilBadge(page, "ok");
    assert.match(
      await page.getByRole("region", { name: "State changes" }).innerText(),
      /warn\s+error/,
    );
    assert.deepEqual(await seriousAxeFindings(page), []);

    await page.getByRole("link", { name: "Edit" }).click();
    assert.equal(await page.getByLabel("JSON values").inputValue(), "db=up");
    await page.getByLabel("Interval").fill("1h");
    await page.getByRole("button", { name: "Save" }).click();
    await row.getByText("every 1 h", { exact: true }).waitFor();
    await row.getByRole("button", { name: "Disable" }).click();
    await row.getByRole("button", { name: "Enable" }).click();
    await row.getByRole("button", { name: "Disable" }).waitFor();
    await row.getByText("Remove…").click();
    await row.getByRole("button", { name: "Yes, remove it" }).click();
    await row.waitFor({ state: "detached" });
    assert.doesNotMatch(home.read("DD/config/config.json"), /site/);
    assert.deepEqual(problems, []);
  },
);
