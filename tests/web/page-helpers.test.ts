import assert from "node:assert/strict";
import { pageText } from "../core/pages/code/support.ts";
import { browserTest } from "../support/browser.ts";
import { eventually, isAlive } from "../support/wait.ts";

browserTest("a stream shows before it ends", async ({ home, page, problems }) => {
  const block = `Ajax({ jvar: "api.logs.tail", file: "tail", code: async () => {
    print("early <b>");
    while (!await Deno.stat("go").catch(() => null)) await new Promise((r) => setTimeout(r, 20));
    print(" late");
  } });`;
  const body = `<script>var api = {};</script><pre id="log"></pre>
    <button id="run" onclick="window.done = stream_value(api.logs.tail, '#log')">Run</button>`;
  home.write("DD/dashboards/logs", pageText("ts", [block], body));
  await page.goto(`${await home.serve()}/app/logs`);
  await page.click("#run");
  await eventually("the start shows", async () => await page.textContent("#log") === "early <b>");
  home.write("go", "");
  assert.equal(await page.evaluate("window.done"), "early <b> late");
  assert.equal(await page.textContent("#log"), "early <b> late");
  assert.deepEqual(problems, []);
});

browserTest("htmx.ajax and hx-post reach a saved handler", async ({ home, page, problems }) => {
  home.write(
    "DD/dashboards/ajax/greet.ts",
    "print(html`<b>${request.method} ${params.name} ${htmx.target} ${htmx.currentUrlAbsPath}</b>`)",
  );
  const body = `<script src="/js/htmx.js"></script><p id="one"></p><p id="two"></p>
    <form hx-post="/ajax/greet?type=html" hx-target="#two" hx-encoding="multipart/form-data">
    <input name="name" value="Zoë"><button id="send">Send</button></form>`;
  home.write("DD/dashboards/hello", pageText("ts", [], body));
  await page.goto(`${await home.serve()}/app/hello`);
  await page.evaluate(
    "htmx.ajax('PUT', '/ajax/greet?type=html', { target: '#one', values: { name: '<i>' } })",
  );
  assert.equal(await page.textContent("#one b"), "PUT <i> one /app/hello");
  await page.click("#send");
  assert.equal(await page.textContent("#two b"), "POST Zoë two /app/hello");
  assert.deepEqual(problems, []);
});

browserTest("the helpers write each kind of value to each kind of target", async (scene) => {
  const { home, page } = scene;
  home.write("DD/dashboards/ajax/say.ts", "print(params.text ?? request.method)");
  const body = `<script src="/js/jquery.js"></script>
    <p class="out"></p><p class="out"></p><input id="field">`;
  home.write("DD/dashboards/values", pageText("ts", [], body));
  await page.goto(`${await home.serve()}/app/values`);
  const run = (script) => page.evaluate(script);

  assert.equal(await run("fetch_value('/ajax/say?text=<b>', '.out')"), "<b>");
  assert.deepEqual(await page.locator(".out").allTextContents(), ["<b>", "<b>"]);
  await run("fetch_value('/ajax/say?text=<b>x', $('.out'), { type: 'html' })");
  assert.equal(await page.locator(".out b").count(), 2);
  await run("stream_data('/ajax/say?text=[1,2]', field, { type: 'json' }, (list) => list[1])");
  assert.equal(await page.inputValue("#field"), "2");
  assert.equal(await run("fetch_value('/ajax/say?text=[1,2]', null, { type: 'json' })"), "[1,2]");
  assert.equal(await run("fetch_value('/ajax/say?text=junk', null, { type: 'json' })"), "");
  assert.equal(await run("stream_data('/ajax/say', null, { method: 'POST' })"), "POST");
  assert.equal(await run("fetch_value('/ajax/say', null, { fetch: { method: 'PUT' } })"), "PUT");
  assert.equal(await run("fetch_value('', '.out')"), "");
  assert.equal(await run("$.ajax({ url: '/ajax/say', method: 'POST' }).then(String)"), "POST");
  await assert.rejects(run("stream_data('/ajax/absent', '.out')"), /status 404/);
  assert.deepEqual(await run("set_chain_value(configs, 'a.b', 1), configs"), { a: { b: 1 } });

  const poll = (goal) =>
    run(`new Promise((end) => { let n; ready({ doit: () => n = 0, is_ok: () => ++n === ${goal},
      next: () => end(['next', n]), fail: () => end(['fail', n]),
      num_of_retry: 3, retry_interval: 0.01 }); })`);
  assert.deepEqual([await poll(2), await poll(9)], [["next", 2], ["fail", 3]]);
});

browserTest("leaving a page ends its singleton", async ({ home, page }) => {
  home.write("DD/dashboards/ajax/stay.ts", "console.log(Deno.pid); setInterval(() => {}, 1000);");
  home.write("DD/dashboards/watch", pageText("ts", ["Ajax({ file: 'stay', singleton: 'W' })"]));
  const url = await home.serve();
  await page.goto(`${url}/app/watch`);
  // Opened from outside the browser, so that only the page's beacon can end it.
  const reader = (await fetch(`${url}/ajax/stay?singleton=W`)).body.getReader();
  const pid = Number(new TextDecoder().decode((await reader.read()).value));
  assert.ok(isAlive(pid));
  await page.goto(`${url}/system/status`);
  await eventually("the handler has ended", () => !isAlive(pid));
  await reader.cancel();
});
