import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { exists } from "../../../runtime/files/read.ts";
import { startMock } from "../../core/http/support.ts";
import { browserTest } from "../../support/browser.ts";
import { ask } from "../../support/http.ts";
import { eventually } from "../../support/wait.ts";
import { button, openShop } from "../http/support.ts";
import { breakSite, serveSite } from "../overview/scene.ts";

async function retype(page: Page, text: string) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

/** Another site on loopback, which answers everything with `body`. */
function otherSite(body: string, type: string) {
  const answer = () => new Response(body, { headers: { "Content-Type": type } });
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, answer);
}

browserTest("write a live Markdown page, then rename, delete and restore it", async (scene) => {
  const { home, page, context, problems } = scene;
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const url = await serveSite(home);
  await page.goto(`${url}/system/overview`);
  await page.getByRole("link", { name: "New page" }).first().click();
  await page.getByLabel("Title").fill("Shop floor");
  await page.keyboard.press("Enter");
  await retype(page, "# Shop floor\n\n[% dashboard.state('site') %]\n\n```sh\nmake all\n```\n");
  await page.getByRole("button", { name: "Play" }).click();
  await page.getByRole("link", { name: "site: ok" }).waitFor();
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal(await page.evaluate("navigator.clipboard.readText()"), "make all");
  await breakSite(home);
  await page.getByRole("link", { name: "site: exit 1" }).waitFor();

  await page.getByRole("link", { name: "Edit" }).click();
  await page.getByRole("button", { name: "Rename" }).click();
  await page.getByLabel("New address").fill("team/shop");
  await page.keyboard.press("Enter");
  await page.waitForURL("**/app/team/shop/edit");
  await page.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("region", { name: "Changes" }).getByText("+make all").waitFor();
  assert.equal(exists(home.at("DD/dashboards/team/shop.md")), false);
  await page.getByRole("button", { name: /^Restore version/ }).click();
  await page.getByRole("button", { name: "Play" }).click();
  await page.getByRole("link", { name: "site: exit 1" }).waitFor();
  assert.equal(page.url(), `${url}/app/team/shop`);
  assert.deepEqual(problems, []);
});

browserTest("a link from another site runs code only after Continue", async ({ home, page }) => {
  const code = 'Deno.writeTextFileSync("ran", params.what);';
  home.write("DD/dashboards/deploy", `LANG: ts\n---\nHTML: Deployed\n---\nCODE1: ${code}`);
  const link = `<a href="${await home.serve()}/app/deploy?what=a%26b">Deploy</a>`;
  await using chat = otherSite(link, "text/html");
  await page.goto(`http://chat.test:${chat.addr.port}/`);
  await page.getByRole("link").click();
  await page.getByText("A link from chat.test").waitFor();
  assert.equal(exists(home.at("ran")), false);
  await page.getByRole("button", { name: "Continue" }).click();
  await page.getByText("Deployed").waitFor();
  assert.equal(home.read("ran"), "a&b");
});

browserTest("the editor names what was blocked and the line that failed", async (scene) => {
  const { home, page } = scene;
  await using cdn = otherSite("document.body.append('from the CDN')", "text/javascript");
  const origin = `http://cdn.test:${cdn.addr.port}`;
  const html = `<script src="[% cdn %]/a.js"></script>`;
  const code = "const a = 1;\nthrow new Error('no tide');";
  const text = `LANG: ts\n---\nSTASH: cdn => '${origin}'\n---\nHTML: ${html}\n---\nCODE1: ${code}`;
  home.write("DD/dashboards/chart", text);
  const url = await home.serve();
  await page.goto(`${url}/app/chart/edit`);
  await page.getByRole("button", { name: "Preview" }).click();
  const list = page.getByRole("log", { name: "Problems" });
  await list.getByText(`add "${origin}" to web.allow_origins`).waitFor();
  await list.getByRole("link", { name: "Line 8" }).waitFor();
  assert.match(await page.locator(".editor-problem-line").innerText(), /no tide/);

  home.writeConfig({ web: { allow_origins: [origin] } });
  await eventually("the config is read", async () => {
    return String((await ask(`${url}/app/chart`)).headers["content-security-policy"]).includes(
      origin,
    );
  });
  await page.goto(`${url}/app/chart`);
  await page.getByText("from the CDN").waitFor();
});

browserTest("hx-on and js: values work on a page", async ({ home, page, problems }) => {
  home.write("DD/dashboards/echo", "HTML: got [% sum %]");
  home.write(
    "DD/dashboards/ask",
    `HTML: <script src="/js/htmx.js"></script>
     <button hx-get="/app/echo" hx-vals="js:{sum: 1 + 2}" hx-on:click="document.title = 'hit'">Ask</button>`,
  );
  await page.goto(`${await home.serve()}/app/ask`);
  await page.getByRole("button", { name: "Ask" }).click();
  await page.getByText("got 3").waitFor();
  assert.equal(await page.title(), "hit");
  assert.deepEqual(problems, []);
});

browserTest("a double click on the API workspace's Send sends once", async (scene) => {
  await using mock = startMock();
  const { page } = scene;
  await openShop(scene, mock);
  await button(page, "Send").dblclick();
  await page.getByLabel("Response body").waitFor();
  assert.equal(mock.seen.length, 1);
});
