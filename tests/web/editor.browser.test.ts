import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { browserTest, openBrowser, seriousAxeFindings } from "../support/browser.ts";
import { eventually } from "../support/wait.ts";

const FILE = "DD/dashboards/notes";

async function retype(page, text) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

browserTest("edit, save, preview and play", async ({ home, page, problems }) => {
  await page.goto(`${await home.serve()}/app/notes`);
  const colourOf = (text) =>
    page.locator(".cm-line span").filter({ hasText: text }).first()
      .evaluate((span) => getComputedStyle(span).color);
  const colours = await Promise.all([/^HTML:$/, /^\[% title/, /^'world'$/].map(colourOf));
  assert.equal(new Set(colours).size, 3);
  assert.deepEqual(await seriousAxeFindings(page), []);

  await retype(page, "HTML: <h1>one</h1>");
  await page.keyboard.press("Control+s");
  await page.getByRole("status").getByText("Saved", { exact: true }).waitFor();
  assert.match(home.read(FILE), /HTML: <h1>one<\/h1>/);

  await page.getByRole("button", { name: "Preview" }).click();
  const preview = page.frameLocator(".editor-preview");
  await preview.getByRole("heading", { name: "one" }).waitFor();
  await retype(page, "HTML: <h1>two [% 1 + 1 %]</h1>");
  await page.locator(".editor-name").click();
  await preview.getByRole("heading", { name: "two 2" }).waitFor();
  assert.match(home.read(FILE), /two \[% 1 \+ 1 %\]/);

  await retype(page, "HTML: <h1>three</h1>");
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForURL(/\/app\/notes$/);
  await page.getByRole("heading", { name: "three" }).waitFor();
  assert.deepEqual(problems, []);
});

browserTest("the editor warns instead of overwriting a changed file", async ({ home, page }) => {
  home.write(FILE, "HTML: first");
  await page.goto(`${await home.serve()}/app/notes/edit`);
  home.write(FILE, "HTML: from elsewhere");
  await retype(page, "HTML: from the browser");
  await page.keyboard.press("Control+s");
  await page.getByText("changed on disk since you opened it").waitFor();
  assert.equal(home.read(FILE), "HTML: from elsewhere");
  await page.getByRole("button", { name: "Overwrite it" }).click();
  await eventually("it is overwritten", () => home.read(FILE).includes("from the browser"));
});

browserTest("the editor works without JavaScript", async ({ home }) => {
  await using plain = await openBrowser({ javaScriptEnabled: false });
  await plain.page.goto(`${await home.serve()}/`);
  await plain.page.getByLabel("Page source").fill("BOOKMARK: notes\n---\nHTML: <h1>plain</h1>");
  await plain.page.getByRole("button", { name: "Play" }).click();
  await plain.page.getByRole("heading", { name: "plain" }).waitFor();
  assert.match(home.read(FILE), /<h1>plain<\/h1>/);
});

browserTest("log in, return, post a form, and lose the session", async ({ home, page }) => {
  home.write(
    FILE,
    `HTML: <script src="/js/htmx.js"></script><script src="/js/jquery.js"></script>
     <h1>deck [% deck %] [% said %]</h1>
     <form method="post"><input name="said" value="ahoy"><button>Send</button></form>
     <button hx-get="/app/notes">More</button>`,
  );
  await home.output(["auth", "add-user", "guest", "long enough"]);
  await home.output(["auth", "add-user", "stays", "long enough"]);
  const url = (await home.serve()).replace("127.0.0.1", "afar.test");
  await page.goto(`${url}/app/notes?deck=2`);
  await page.locator("[name=username]").fill("guest");
  await page.locator("[name=password]").fill("long enough");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "deck 2" }).waitFor();
  await page.getByRole("button", { name: "Send" }).click();
  await page.getByRole("heading", { name: "deck 2 ahoy" }).waitFor();
  assert.equal(await page.evaluate("$('form input').val()"), "ahoy");

  await home.output(["auth", "remove-user", "guest"]);
  await page.getByRole("button", { name: "More" }).click();
  await page.waitForURL(/\/login/);
  assert.equal(await page.locator("[name=redirect_to]").inputValue(), "/app/notes?deck=2");
});

browserTest("a provider is copied only once its text is changed", async ({ home, page }) => {
  home.writeConfig({ providers: [{ id: "notes", body: "<h1>from config</h1>" }] });
  const url = await home.serve();
  await page.goto(`${url}/app/notes/edit`);
  await page.getByRole("button", { name: "Preview" }).click();
  await page.frameLocator(".editor-preview").getByText("from config").waitFor();
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForURL(/\/app\/notes$/);
  assert.equal(exists(home.at(FILE)), false);

  await page.goto(`${url}/app/notes/edit`);
  await retype(page, "HTML: my own");
  await page.keyboard.press("Control+s");
  await page.getByRole("status").getByText("Saved", { exact: true }).waitFor();
  assert.match(home.read(FILE), /my own/);
});

browserTest("at 360 px a separator keeps to one row", async ({ home, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.goto(`${await home.serve()}/app/notes`);
  const [title, separator] = await Promise.all(
    [0, 1].map((line) => page.locator(".cm-line").nth(line).boundingBox()),
  );
  assert.equal(Math.round(separator.height), Math.round(title.height));
  assert.ok(separator.x + separator.width <= 360);
});

browserTest("under --ssl a helper logs in, returns and saves", async ({ home, page }) => {
  await home.output(["auth", "add-user", "guest", "long enough"]);
  const url = (await home.serve(["--ssl"])).replace("127.0.0.1", "afar.test");
  await page.goto(`${url}/app/notes/edit`);
  await page.locator("[name=username]").fill("guest");
  await page.locator("[name=password]").fill("long enough");
  await page.keyboard.press("Enter");
  await retype(page, "HTML: <h1>over TLS</h1>");
  await page.getByRole("button", { name: "Play" }).click();
  await page.getByRole("heading", { name: "over TLS" }).waitFor();
  assert.equal(page.url(), `${url}/app/notes`);
});

browserTest("the preview's links and forms open a tab", async ({ home, page, context }) => {
  const form = '<form><input name="q" value="tide"><button>Send</button></form>';
  home.write(FILE, `HTML: <a href="system-status">Beside</a>${form}`);
  const url = await home.serve();
  await page.goto(`${url}/app/notes/edit`);
  await page.getByRole("button", { name: "Preview" }).click();
  for (const [text, address] of [["Beside", "/app/system-status"], ["Send", "/app/notes?q=tide"]]) {
    const opening = context.waitForEvent("page");
    await page.frameLocator(".editor-preview").getByText(text).click();
    const tab = await opening;
    await tab.waitForURL(url + address);
    await tab.close();
  }
});
