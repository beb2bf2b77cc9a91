import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { startMock } from "../../core/http/support.ts";
import { browserTest } from "../../support/browser.ts";
import { eventually } from "../../support/wait.ts";
import { button, entry, field, openShop, openWorkspace, send } from "./support.ts";

browserTest("tokens fill a request, and carry over to the next", async (scene) => {
  await using mock = startMock();
  const { page, home, problems } = scene;
  await openShop(scene, mock);
  assert.equal(await field(page, "URL").inputValue(), `${mock.url}/orders?status=open`);
  await field(page, "URL").click();
  await page.keyboard.type("&n=1");
  assert.equal(await field(page, "URL").inputValue(), "{{baseUrl}}/orders?status={{status}}&n=1");
  await field(page, "status").fill("paid");
  await page.getByLabel("Use this parameter").last().check();
  await send(page);
  assert.equal(mock.seen[0].path, "/orders?status=paid&n=1&page=2");
  assert.match(
    await page.getByLabel("Response body").innerText(),
    /"id": 9007199254740993,\s+"total": 19\.90/,
  );

  await button(page, "Response Headers").click();
  await page.getByText("x-trace").waitFor();
  await button(page, "Request Details").click();
  await page.getByText("Bearer [REDACTED]").waitFor();
  await send(page);
  await page.getByLabel("Response body").waitFor();

  await entry(page, "Orders/Create order").click();
  await field(page, "customer").waitFor();
  await button(page, "Headers").click();
  assert.equal(await field(page, "Value of the header").inputValue(), "paid");
  await button(page, "Body").click();
  assert.match(await field(page, "Raw body").inputValue(), /"customer": 9007199254740993/);
  await button(page, "Copy as curl").click();
  await page.getByText("--header 'Authorization: Bearer s3cret'").waitFor();
  await button(page, "Done").click();

  await button(page, "New request").click();
  await send(page, `${mock.url}/elsewhere`);
  assert.equal(mock.seen.at(-1).headers.authorization, undefined);
  await entry(page, "Orders/List orders").click();

  const stored = () => home.read("DD/config/api-dashboard/Shop.json");
  assert.doesNotMatch(stored(), /s3cret/);
  await button(page, "Store in collection").click();
  await eventually("the values are stored", () => stored().includes("s3cret"));
  assert.deepEqual(problems, []);
});

browserTest("responses are previewed, and none is run", async (scene) => {
  await using mock = startMock();
  const { page, problems } = scene;
  await openWorkspace(scene);
  await send(page, `${mock.url}/html`);
  assert.match(await page.getByLabel("Response body").innerText(), /<h1>Hello<\/h1><script>/);
  for (const [path, width] of [["png", 1], ["svg", 9]]) {
    await send(page, `${mock.url}/${path}`);
    const widthShown = () =>
      page.getByAltText("The response").evaluate((image) => image.naturalWidth);
    await eventually(`the ${path} is drawn`, async () => await widthShown() === width);
  }
  await send(page, `${mock.url}/tiff`);
  const pixel = await page.locator(".preview canvas")
    .evaluate((canvas) => [...canvas.getContext("2d").getImageData(59, 39, 1, 1).data]);
  assert.deepEqual(pixel, [255, 0, 0, 255]);

  const framed = page.waitForResponse(/\/system\/http\/pdf\//);
  await send(page, `${mock.url}/pdf`);
  assert.equal((await framed).status(), 200);
  const downloading = page.waitForEvent("download", (file) => file.url().startsWith("blob:"));
  await button(page, "Download").click();
  assert.match(await Deno.readTextFile(await (await downloading).path()), /^%PDF-/);
  assert.equal(await page.title(), "API workspace");
  assert.deepEqual(problems, []);
});

browserTest("a request takes a file and auth, and can be limited or cancelled", async (scene) => {
  await using mock = startMock();
  const { page } = scene;
  await openWorkspace(scene);
  await page.getByLabel("Method").selectOption("POST");
  await button(page, "Body").click();
  await page.getByLabel("Kind of body").selectOption("formdata");
  await button(page, "+ Add file").click();
  await field(page, "Name of the part").fill("doc");
  const file = { name: "a.csv", mimeType: "text/csv", buffer: Buffer.from("1,2") };
  await page.locator(".pair [type=file]").setInputFiles(file);
  await button(page, "Auth").click();
  await page.getByRole("combobox", { name: "Auth" }).selectOption("apikey");
  await field(page, "Key name").fill("key");
  await field(page, "Key value").fill("a b");
  await page.getByRole("combobox", { name: "Send it in" }).selectOption("query");
  await send(page, mock.url);
  const part = (await mock.seen[0].form()).get("doc");
  assert.deepEqual([mock.seen[0].path, part.name, part.type, await part.text()], [
    "/?key=a%20b",
    "a.csv",
    "text/csv",
    "1,2",
  ]);

  // Longer than the test waits, so that only the cancel can end the request.
  await button(page, "Settings").click();
  await page.getByLabel("Timeout").selectOption("600");
  await field(page, "URL").fill(`${mock.url}/never`);
  await page.keyboard.press("Control+Enter");
  await eventually("the request has arrived", () => mock.seen[1]);
  await button(page, "Cancel").click();
  await page.getByText("The request was cancelled.").waitFor();
  await eventually("the service has hung up", () => mock.seen[1].hasLeft);

  await page.getByLabel("Size limit").selectOption("1");
  await page.getByLabel("Follow redirects").uncheck();
  await send(page, `${mock.url}/bomb`);
  await page.getByText("cut at the size limit of 1 MB").waitFor();
  await send(page, `${mock.url}/redirect?to=/next`);
  await page.getByText("302 Found").waitFor();
  await page.getByLabel("Timeout").selectOption("1");
  await send(page, `${mock.url}/never`);
  await page.getByText("not complete after 1 s").waitFor();
});
