import assert from "node:assert/strict";
import { browserTest } from "../../support/browser.ts";
import { Home } from "../../support/home.ts";
import { breakSite, serveSite, siteChip, textAt } from "./scene.ts";

const LOUD_STYLES = `<style>
  * { color: red !important; font: 40px serif !important; margin: 30px !important }
  :root { --ink: red; --panel: red; --bar-height: 0px; font-size: 5px }
  body { width: 300px; text-transform: uppercase; direction: rtl }
  header, nav, a, dashboard-bar { display: none !important }
</style>`;

function stylesOf(locator) {
  return locator.evaluateAll((elements) =>
    elements.map((element) => {
      const { color, backgroundColor, font, textTransform, margin, padding } = getComputedStyle(
        element,
      );
      return { color, backgroundColor, font, textTransform, margin, padding };
    })
  );
}

Deno.test("the served bar holds user, address, clock and indicators, unless told not to", async () => {
  await using home = new Home();
  const marks = [/tester/, /127\.0\.0\.1:\d+/, /\d\d:\d\d:\d\d/, /Shop/];
  const full = await textAt(`${await serveSite(home)}/system/search?q=zzzz`);
  for (const mark of marks) assert.match(full, mark);
  await home.output(["stop"]);
  const bare = await textAt(`${await serveSite(home, ["--no-indicators"])}/system/search?q=zzzz`);
  for (const mark of marks) assert.doesNotMatch(bare, mark);
  assert.match(bare, /href="\/system\/overview"/);
});

browserTest("a page's styles do not reach the bar", async ({ home, page }) => {
  home.write("DD/dashboards/plain", "HTML: words");
  home.write("DD/dashboards/loud", `HTML: ${LOUD_STYLES}`);
  const address = await home.serve();
  const seen = [];
  for (const id of ["plain", "loud"]) {
    await page.goto(`${address}/app/${id}`);
    const styles = await stylesOf(page.locator("dashboard-bar").locator("header, nav a"));
    seen.push({ styles, box: await page.locator("dashboard-bar header").boundingBox() });
  }
  assert.deepEqual(seen[1], seen[0]);
  assert.deepEqual(seen[0].box, { x: 0, y: 0, width: 1280, height: 44 });
});

browserTest("a page's elements look as they do anywhere, also in the dark", async (scene) => {
  const { home, page } = scene;
  const body = `<div id="mine"><header><h1>a</h1><nav><a href="#">b</a></nav></header>
    <p class="badge card" data-state="ok">c</p><button>d</button><kbd>e</kbd></div>`;
  const looks = async () =>
    (await stylesOf(page.locator("#mine *"))).map(({ font: _, color: __, ...rest }) => rest);
  await page.setContent(`<!doctype html>${body}`);
  const unstyled = await looks();
  home.write("DD/dashboards/mine", `HTML: ${body}`);
  await page.goto(`${await home.serve()}/app/mine`);
  assert.deepEqual(await looks(), unstyled);

  const inTheLight = await stylesOf(page.locator("body, #mine *"));
  await page.emulateMedia({ colorScheme: "dark" });
  assert.deepEqual(await stylesOf(page.locator("body, #mine *")), inTheLight);
});

browserTest("the bar survives a boosted link and Back", async ({ home, page, problems }) => {
  const htmx = '<script src="/js/htmx.js"></script>';
  home.write("DD/dashboards/one", `HTML: ${htmx}<a hx-boost="true" href="/app/two">onward</a>`);
  home.write("DD/dashboards/two", "HTML: arrived");
  await page.goto(`${await serveSite(home)}/app/one`);
  await page.getByText("onward").click();
  await page.getByText("arrived").waitFor();
  await page.locator('dashboard-bar a[href="/app/two/edit"]').waitFor();
  await page.goBack();
  await page.locator('dashboard-bar a[href="/app/one/edit"]').waitFor();
  await breakSite(home);
  await siteChip(page, "error").waitFor();
  assert.deepEqual(problems, []);
});

browserTest("logging out first says that it deletes the account", async ({ home, page }) => {
  await home.output(["auth", "add-user", "guest", "long enough", "--no-keep"]);
  await page.goto(`${(await home.serve()).replace("127.0.0.1", "elsewhere.test")}/system/overview`);
  await page.getByLabel("Username").fill("guest");
  await page.getByLabel("Password").fill("long enough");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Log out" }).click();
  const left = page.waitForResponse("**/logout");
  await page.getByRole("link", { name: "Log out and delete my account" }).click({
    noWaitAfter: true,
  });
  await left;
  assert.deepEqual(await home.json(["auth", "list-users"]), []);
});
