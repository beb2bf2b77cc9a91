import assert from "node:assert/strict";
import { draftOf } from "../../core/http/support.ts";
import { browserTest } from "../../support/browser.ts";
import { eventually } from "../../support/wait.ts";
import { button, entry, field, openShop, openWorkspace } from "./support.ts";

const MOCK = { url: "http://127.0.0.1:9" };

async function anotherTab(page, url) {
  const other = await page.context().newPage();
  await other.goto(`${url}/app/api-dashboard`);
  await button(other, "New collection").waitFor();
  return other;
}

async function writtenUrl(page) {
  await field(page, "URL").focus();
  return await field(page, "URL").inputValue();
}

browserTest("a tab keeps its edits and tokens whatever another tab does", async (scene) => {
  const { page } = scene;
  const url = await openShop(scene, MOCK);
  await field(page, "URL").fill("{{baseUrl}}/mine");
  const other = await anotherTab(page, url);
  await entry(other, "Orders/List orders").click();
  assert.equal(await field(other, "baseUrl").inputValue(), MOCK.url);
  await field(other, "baseUrl").fill("http://127.0.0.1:10");
  await field(other, "URL").fill("{{baseUrl}}/theirs");

  await page.reload();
  assert.equal(await writtenUrl(page), "{{baseUrl}}/mine");
  assert.equal(await field(page, "baseUrl").inputValue(), MOCK.url);
  await other.reload();
  assert.equal(await writtenUrl(other), "{{baseUrl}}/theirs");

  await other.close();
  const countTabs = async () => (await navigator.locks.query()).held.length;
  await eventually("the tab has gone", async () => await page.evaluate(countTabs) === 1);
  const later = await anotherTab(page, url);
  assert.equal(await writtenUrl(later), "{{baseUrl}}/theirs");
  assert.equal(await field(later, "baseUrl").inputValue(), "http://127.0.0.1:10");
});

browserTest("work that was kept for the whole browser goes to the first tab", async (scene) => {
  const { page } = scene;
  const draft = draftOf({ url: "{{host}}/old" });
  const tab = { id: "a", collection: "", request: "", revision: "", draft, saved: "" };
  await page.addInitScript((tabs) => {
    const tokens = [{ collection: "", name: "host", value: "shop.test" }];
    localStorage.setItem("dashboard.http.tabs", JSON.stringify(tabs));
    localStorage.setItem("dashboard.http.tokens", JSON.stringify(tokens));
  }, { all: [tab], activeId: "a" });
  await openWorkspace(scene);
  assert.equal(await field(page, "URL").inputValue(), "shop.test/old");
});
