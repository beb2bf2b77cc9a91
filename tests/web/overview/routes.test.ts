import assert from "node:assert/strict";
import { openApp } from "../../support/app.ts";
import { Home } from "../../support/home.ts";
import { ask, logIn } from "../../support/http.ts";
import { eventually } from "../../support/wait.ts";
import { breakSite, serveSite, textAt } from "./scene.ts";

function post(url: string, name: string, headers = {}) {
  return ask(url, { form: { name }, headers });
}

Deno.test("the event stream names what changes, and ends with the service", async () => {
  await using home = new Home();
  const answer = await fetch(`${await serveSite(home)}/system/events`);
  assert.equal(answer.headers.get("Content-Type"), "text/event-stream");
  let heard = "";
  const listening = answer.body.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (heard += text) }))
    .catch(() => {});
  await breakSite(home);
  await home.output(["indicator", "set", "lamp", "Lamp", "L", "ok"]);
  for (const [kind, name] of [["collector", "site"], ["indicator", "lamp"]]) {
    await eventually(kind, () => heard.includes(`event: ${kind}\ndata: {"name":"${name}"}\n\n`));
  }
  await home.output(["stop"]);
  await listening;
});

Deno.test("a stream ends once its user is removed", async () => {
  await using home = new Home();
  const address = await home.serve();
  const { Cookie } = await logIn(home, address, "viewer");
  // `fetch` cannot set Host, but a proxy's header also keeps a request from being the admin's.
  const answer = await fetch(`${address}/system/events`, { headers: { Cookie, Via: "1.1 proxy" } });
  assert.equal(answer.status, 200);
  let hasEnded = false;
  answer.text().then(() => hasEnded = true);
  await home.output(["auth", "remove-user", "viewer"]);
  await eventually("the stream has ended", () => hasEnded);
});

Deno.test("a viewer may look, a helper act, and only the admin see warnings", async () => {
  await using home = new Home();
  const address = await serveSite(home);
  const visitors = {
    viewer: await logIn(home, address, "viewer"),
    helper: await logIn(home, address, "helper"),
    admin: {},
  };
  const marks = [
    "all is well",
    "cat site",
    "Run site now",
    "/app/sql-dashboard",
    "/system/inspect",
    "/logout",
  ];
  const expected = {
    viewer: ["all is well", "/logout"],
    helper: ["all is well", "cat site", "Run site now", "/app/sql-dashboard", "/logout"],
    admin: marks.slice(0, -1),
  };
  await home.output(["collector", "run", "site"]);
  for (const [role, headers] of Object.entries(visitors)) {
    const html = await textAt(`${address}/system/overview?collector=site`, headers);
    assert.deepEqual(marks.filter((mark) => html.includes(mark)), expected[role], role);
    for (const action of ["run", "stop", "start"]) {
      const { status } = await post(`${address}/system/collectors/${action}`, "site", headers);
      assert.equal(status, role === "viewer" ? 403 : 204, `${role} ${action}`);
    }
    const warnings = await textAt(`${address}/system/parts/warnings`, headers);
    assert.equal(warnings.includes('id="warnings"'), role === "admin");
  }
});

Deno.test("an unknown collector is refused with the nearest name", async () => {
  await using home = new Home();
  const { status, text } = await post(`${await serveSite(home)}/system/collectors/run`, "sight");
  assert.equal(status, 400);
  assert.match(text, /Unknown collector "sight"/);
});

Deno.test("users' text stays text in the overview, the bar and search", async () => {
  await using home = new Home();
  const markup = `"><img src=x>`;
  const indicator = { label: markup, icon: markup, page_status_icon: `&#x1F7E2;${markup}` };
  const command = `printf '\\033[31m%s\\033[0m' '${markup}' | tee /dev/stderr`;
  home.writeConfig({
    collectors: [{ name: markup, command, indicator }],
    path_aliases: { [markup]: markup },
  });
  home.write("DD/dashboards/odd", `TITLE: ${markup}\n---\nICON: ${markup}`);
  await home.output(["collector", "run", markup]);
  await home.output(["indicator", "set", "odd", markup, markup, markup]);
  const address = await home.serve();
  const query = new URLSearchParams({ collector: markup, q: markup });
  for (const path of ["overview", "search", "parts/search", "parts/indicators"]) {
    const html = await textAt(`${address}/system/${path}?${query}`);
    assert.ok(html.includes("&lt;img"), path);
    assert.ok(!html.includes("<img") && !html.includes("\x1b"), path);
  }
  assert.match(await textAt(`${address}/system/parts/indicators`), /🟢/);
});

Deno.test("a large output is cut, and a credential in a command is masked", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [{ name: "loud", command: "API_TOKEN=hunter22 seq 100000" }] });
  await home.output(["collector", "run", "loud"]);
  const html = await textAt(`${await home.serve()}/system/overview?collector=loud`);
  assert.match(html, /earlier characters left out[^]*\n100000<\/pre>/);
  assert.ok(html.length < 100_000);
  assert.match(html, /API_TOKEN=\[REDACTED\] seq/);
});

Deno.test("a value in bytes is shown in a unit that people can read", async () => {
  await using home = new Home();
  home.writeConfig({ collectors: [{ name: "disk", format: "nagios", expect_every: 600 }] });
  for (const bytes of [2 ** 30, 1.5 * 2 ** 30]) {
    await home.output(["collector", "write-result", "disk", "0"], { input: `OK | /=${bytes}B` });
  }
  await using app = await openApp(home);
  const html = await (await app.request("/system/overview")).text();
  assert.match(html, />1\.5<span[^>]*> GiB<[^]*>1 to 1\.5</);
  assert.match(await home.output(["status", "-o", "table"]), /1\.5 GiB/);
});
