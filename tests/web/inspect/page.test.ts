import assert from "node:assert/strict";
import { Machine } from "../../core/inspect/machine.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { eventually } from "../../support/wait.ts";

browserTest("every control of the inspector works", async ({ page, context, problems }, t) => {
  await using machine = new Machine();
  machine.env.MY_TOKEN = "hunter22";
  machine.env.PATH += ":/no/such";
  machine.fake("node", "v98.0.0");
  machine.section("odd one", { markup: "<img src=x onerror=alert(1)>" });
  const url = await machine.serve();
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto(`${url}/system/inspect`);

  const button = (name) => page.getByRole("button", { name, exact: true });
  const toggle = (name) => page.getByRole("switch", { name });
  const field = (label) => page.locator(".field", { has: page.locator(`dt:text-is("${label}")`) });
  const cards = page.locator("[data-section]:visible");
  const settled = () =>
    eventually("all parts have loaded", async () => {
      return await page.locator('[data-state="running"], .htmx-request, .htmx-settling').count() ===
        0;
    });
  const showing = (count) =>
    eventually(`${count} cards show`, async () => await cards.count() === count);
  const clipboard = () => page.evaluate("navigator.clipboard.readText()");

  await t.step("the summary, the warnings and the cards load", async () => {
    await settled();
    await showing(11);
    assert.match(await page.getByLabel("Summary").innerText(), /Node 98\.0\.0[^]*Scanned\s+\d{4}-/);
    assert.match(await page.locator('[data-warning="path-dead"]').innerText(), /\/no\/such/);
    const badges = ["git", "path", "security"].map((id) =>
      page.locator(`#${id} .badge`).innerText()
    );
    assert.deepEqual(await Promise.all(badges), ["pass", "warn", "fail"]);
    assert.match(await field("markup").innerText(), /<img src=x/);
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      assert.deepEqual(await seriousAxeFindings(page), []);
    }
  });

  await t.step("search", async () => {
    await page.getByRole("searchbox").fill("no/such dead");
    await showing(1);
    assert.equal(await page.locator(".field:visible, .warning:visible").count(), 2);
    await page.getByRole("searchbox").fill("zzzz");
    await page.getByText("No field matches").waitFor();
    await page.getByRole("searchbox").fill("");
    await showing(11);
  });

  await t.step("the section filter, folding and empty fields", async () => {
    await page.getByRole("group", { name: "Sections to show" }).getByText("Git").click();
    await showing(1);
    await button("All").click();
    await showing(11);
    for (const state of ["hidden", "visible"]) {
      await page.locator("#runtimes .fold").click();
      await field("Node").waitFor({ state });
    }
    await field("Rust").waitFor({ state: "hidden" });
    await toggle("Hide empty").uncheck();
    await field("Rust").waitFor();
  });

  await t.step("copy", async () => {
    await field("Node").hover();
    await button("Copy Node").click();
    await page.getByText("Copied").waitFor();
    assert.equal(await clipboard(), "98.0.0");
  });

  await t.step("raw JSON and the redaction toggle", async () => {
    await toggle("Raw JSON").check();
    await button("Copy the JSON").click();
    await eventually(
      "it is copied",
      async () => JSON.parse(await clipboard()).schema_version === "1.0",
    );
    assert.doesNotMatch(await page.content(), /hunter22/);
    await toggle("Redact secrets").uncheck();
    await field("MY_TOKEN").getByText("hunter22").waitFor({ state: "attached" });
    await page.locator("#raw").getByText("hunter22").waitFor();
    await toggle("Redact secrets").check();
    await eventually("it is gone", async () => !(await page.content()).includes("hunter22"));
    await toggle("Raw JSON").uncheck();
    await page.locator("#raw").waitFor({ state: "detached" });
  });

  await t.step("refreshing a card, scanning again and the changes", async () => {
    await toggle("Changes").check();
    await page.getByText("This is the first scan").waitFor();
    await settled();
    machine.fake("node", "v99.0.0");
    await button("Refresh Runtimes").click();
    await field("Node").getByText("99.0.0").waitFor();
    await page.getByLabel("Summary").getByText("Node 99.0.0").waitFor();
    machine.fake("node", "v16.0.0");
    await button("Scan again").click();
    await page.locator("#diff ins", { hasText: "16.0.0" }).waitFor();
    assert.equal(await page.locator("#diff del").innerText(), "99.0.0");
    assert.match(await page.locator("#diff .warning").innerText(), /new[^]*no longer gets fixes/);
  });

  await t.step("a deep scan, of a closed port on loopback", async () => {
    await button("Deep scan").click();
    await page.locator('#warnings [data-warning="https-blocked"]').waitFor();
    await showing(12);
    await settled();
  });

  await t.step("export", async () => {
    const download = async (name) => {
      const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      return Deno.readTextFileSync(await file.path());
    };
    await button("Export").click();
    assert.equal(JSON.parse(await download("Export JSON")).meta.redact_level, "pii");
    await page.getByLabel("Mask").selectOption("secrets");
    const exported = await context.newPage();
    await exported.setContent(await download("Export HTML"));
    assert.match(await exported.getByRole("alert").innerText(), /may contain sensitive/);
    await exported.close();
  });

  await t.step("the tier", async () => {
    await page.getByLabel("Tier").selectOption("minimal");
    await page.waitForURL(/tier=minimal/);
    await showing(5);
    await settled();
    assert.deepEqual(problems, []);
  });

  await t.step("a service that has stopped is reported", async () => {
    await machine.output(["stop"]);
    await button("Scan again").click();
    await page.getByText("The service cannot be reached").waitFor();
  });
});
