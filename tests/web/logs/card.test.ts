import assert from "node:assert/strict";
import { processLogWriter } from "../../../core/logs/places.ts";
import { projectUrl } from "../../../core/projects/addresses.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { Home } from "../../support/home.ts";
import { ask, logIn } from "../../support/http.ts";
import { makeProject } from "../../support/projects.ts";

const TRACE = "TypeError: no basket\n    at total (cart.js:7:1)\n";

async function makeShop(home) {
  const path = await makeProject(home, "src/shop");
  home.write("src/shop/Procfile", "web: true\napi: true\n");
  const runtime = await home.runtime();
  function write(name, change) {
    const writer = processLogWriter(runtime, path, name);
    change(writer);
    writer.close();
  }
  return { path, write, print: (name, text) => write(name, (it) => it.append(text)) };
}

Deno.test("a helper's log is masked, also against a search, and the owner's is not", async () => {
  await using home = new Home();
  const { path, print } = await makeShop(home);
  home.write("src/shop/.env", "PAY_TOKEN=canary-41c9\n");
  print("api", "paying with \x1b[1mcanary-41c9\x1b[0m\nError: refused canary-41c9\nlast\n");
  const url = await home.serve();
  const route = `/system/project/log?${new URLSearchParams({ path })}`;
  const headers = await logIn(home, url, "helper");
  const html = async (query, headers) =>
    JSON.parse((await ask(url + route + query, { headers })).text).html;
  assert.match(await html("&search=canary"), /41c9/);
  assert.match(await html("", headers), /paying with/);
  for (const query of ["", "&errors=1"]) assert.doesNotMatch(await html(query, headers), /41c9/);
  assert.equal(await html("&search=canary", headers), "");
});

browserTest("the log follows, keeps its place, and searches", async ({ home, page, problems }) => {
  const { path, write, print } = await makeShop(home);
  const numbered = Array.from({ length: 400 }, (_, n) => `line ${n}\n`).join("");
  print("web", `${numbered}\x1b[32m<b>ready</b>\x1b[0m\n`);
  await page.goto(await home.serve() + projectUrl(path));
  const log = page.getByRole("log");
  const top = () => log.evaluate((it) => it.scrollTop);
  const fromEnd = () => log.evaluate((it) => it.scrollHeight - it.clientHeight - it.scrollTop);
  assert.equal(await log.getByText("<b>ready</b>").getAttribute("data-look"), "green");

  print("api", TRACE);
  await log.getByText("cart.js").waitFor();
  assert.ok(await fromEnd() < 2);

  await log.evaluate((it) => it.scrollTop = 200);
  write("api", (it) => [it.mark("exit", 1), it.mark("restart"), it.append(`${TRACE}up again\n`)]);
  await log.getByText("up again").waitFor();
  assert.equal(await log.getByText("exited with code 1").count(), 1);
  assert.equal(await top(), 200);
  assert.deepEqual(await seriousAxeFindings(page), []);

  await page.getByRole("button", { name: "Show earlier lines" }).click();
  await log.getByText("line 0", { exact: true }).waitFor();
  await page.getByRole("button", { name: "Jump to the latest" }).click();
  assert.ok(await fromEnd() < 2);

  await page.getByRole("switch", { name: "Errors only" }).check();
  await log.getByText("2 times since").waitFor();
  print("api", TRACE);
  await log.getByText("3 times since").waitFor();
  assert.equal(await page.locator("#log-rows > div").count(), 1);

  await page.getByRole("switch", { name: "Errors only" }).uncheck();
  await page.getByRole("searchbox", { name: "Search the log" }).fill("line 399");
  await log.locator("mark").waitFor();
  assert.equal(await page.locator("#log-rows > div").count(), 1);
  await page.getByLabel("Whose log").selectOption("api");
  await log.getByText("Nothing matches.").waitFor();
  assert.deepEqual(problems, []);
});
