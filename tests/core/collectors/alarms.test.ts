import assert from "node:assert/strict";
import { checkOverdue } from "../../../core/collectors/alarms/overdue.ts";
import { webhookBody } from "../../../core/collectors/alarms/webhook-body.ts";
import { listIndicators } from "../../../core/collectors/indicators.ts";
import { recordResult } from "../../../core/collectors/run.ts";
import { readHistory } from "../../../core/collectors/store.ts";
import { summarize } from "../../../core/collectors/summary.ts";
import { Home } from "../../support/home.ts";
import { slowTest } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";
import { configure, printed, serveOnLoopback } from "./support.ts";

const HOUR_MS = 3_600_000;
const on_change = "echo $DEVELOPER_DASHBOARD_COLLECTOR_STATE >>flips";

/** A webhook that answers with these statuses in turn, and then with 200. */
function webhookAnswering(...statuses) {
  const posts = [];
  const server = serveOnLoopback(async (request) => {
    posts.push(await request.json());
    return new Response(null, { status: statuses.shift() ?? 200 });
  });
  const url = `http://127.0.0.1:${server.addr.port}/hook/private-part`;
  return { url, posts, [Symbol.asyncDispose]: () => server.shutdown() };
}

async function statesAfter({ runtime, collector, feed }, codes) {
  const states = [];
  for (const code of codes) {
    await feed(code);
    states.push(summarize(runtime, collector).state);
  }
  return states.join(" ");
}

Deno.test("the state flips only after enough results in a row, and each is recorded", async () => {
  await using home = new Home();
  const keys = { fail_after: 3, recover_after: 2, on_change, indicator: { icon: "I" } };
  const scene = await configure(home, keys);
  assert.equal(await statesAfter(scene, [0, 1, 1, 0, 1, 1]), "ok ok ok ok ok ok");
  assert.equal(summarize(scene.runtime, scene.collector).pending, "failed 2 of 3 in a row");
  assert.equal(listIndicators(scene.runtime)[0].status, "ok");
  // The count goes on in another process.
  await home.output(["collector", "write-result", "it", "1"], { input: "" });
  assert.equal(listIndicators(scene.runtime)[0].status, "error");
  assert.equal(await statesAfter(scene, [0, 1, 0, 0]), "error error error ok");
  assert.equal(home.read("flips"), "error\nok\n");
  const codes = readHistory(scene.runtime, "it").map(({ exit_code }) => exit_code);
  assert.deepEqual(codes, [0, 1, 1, 0, 1, 1, 1, 0, 1, 0, 0]);
});

Deno.test("mixed warnings and failures move the state as far as they agree", async () => {
  await using home = new Home();
  const scene = await configure(home, { format: "nagios", fail_after: 2, recover_after: 2 });
  const states = await statesAfter(scene, [0, 1, 2, 2, 1, 0, 0]);
  assert.equal(states, "ok ok warn error error warn ok");
});

Deno.test("a webhook is tried again, and gets redacted text at each flip", async () => {
  await using home = new Home();
  await using hook = webhookAnswering(503);
  const env = { HOOK: hook.url, API_TOKEN: "hunter2-hunter2" };
  const { runtime, collector, feed } = await configure(home, {
    env,
    notify: { webhook: "${HOOK}" },
  });
  await feed(0);
  await feed(1, "hunter2-hunter2 was refused by postgres://app:pa55word@db\n");
  await feed(1);
  await feed(0);
  const failing = "it is failing: [REDACTED] was refused by postgres://[REDACTED]@db";
  assert.deepEqual(hook.posts.map(({ text }) => text), [failing, failing, "it is ok again"]);
  assert.doesNotMatch(JSON.stringify(hook.posts), /hunter2|pa55/);
  assert.equal(summarize(runtime, collector).notifyError, null);
});

Deno.test("a failed delivery shows in status until one succeeds", async () => {
  await using home = new Home();
  await using hook = webhookAnswering(404);
  const { runtime, collector, feed } = await configure(home, { notify: { webhook: hook.url } });
  await feed(0);
  await feed(1);
  const status = await home.output(["status"]);
  assert.match(status, /it: its last notification was not delivered: .* answered 404/);
  assert.doesNotMatch(status, /private-part/);
  await feed(0);
  assert.equal(summarize(runtime, collector).notifyError, null);
});

Deno.test("a desktop notification passes redacted output as arguments", async () => {
  await using home = new Home();
  const { run, runtime, collector, feed } = await configure(home, {
    notify: true,
    env: { PATH: home.bin },
  });
  await feed(0);
  await feed(1);
  assert.equal(summarize(runtime, collector).notifyError, "notify-send is not installed");
  for (const name of ["notify-send", "osascript"]) {
    home.writeExecutable(`${home.bin}/${name}`, `#!/bin/sh\nprintf '%s\\n' "$@" >${name}.txt\n`);
  }
  await feed(0, "-x <b> token=abc123\n");
  assert.match(home.read("notify-send.txt"), /--\nit is ok again\n-x &lt;b> token=\[REDACTED\]\n$/);
  await recordResult({ ...run, runtime: { ...runtime, os: "darwin" } }, printed('a "b"', 1));
  assert.match(home.read("osascript.txt"), /end run\n--\nit is failing\na "b"\n$/);
});

Deno.test("an overdue result raises one alarm, and the next result ends it", async () => {
  await using home = new Home();
  const keys = { expect_every: "1h", on_change, indicator: { icon: "B" } };
  const { run, runtime, collector, feed } = await configure(home, keys);
  await feed(0);
  await checkOverdue(run, Date.now() + HOUR_MS / 2);
  assert.equal(summarize(runtime, collector).state, "ok");
  for (const hours of [2, 3]) await checkOverdue(run, Date.now() + hours * HOUR_MS);
  assert.partialDeepStrictEqual(summarize(runtime, collector), { state: "error", overdue: true });
  assert.equal(listIndicators(runtime)[0].status, "error");
  await feed(0);
  assert.equal(home.read("flips"), "error\nok\n");
});

Deno.test("a job that fails from its first result raises one alarm", async () => {
  await using home = new Home();
  await statesAfter(await configure(home, { on_change }), [1, 1]);
  assert.equal(home.read("flips"), "error\n");
});

Deno.test("setting the clock back does not silence expect_every", async () => {
  await using home = new Home();
  const { run, feed } = await configure(home, { expect_every: "1h", on_change });
  await feed(0);
  const lastYear = Date.now() - 365 * 24 * HOUR_MS;
  assert.equal(await checkOverdue(run, lastYear), lastYear + HOUR_MS);
  await checkOverdue(run, lastYear + 2 * HOUR_MS);
  assert.equal(home.read("flips"), "error\n");
});

Deno.test("each chat service gets a body that it shows", () => {
  const notice = { collector: "db", title: "db is failing", message: "<a|b>", state: "error" };
  const text = "db is failing: <a|b>";
  const sent = (address) => webhookBody(new URL(`https://${address}`), notice).text;
  const data = (address) => JSON.parse(sent(address));
  assert.equal(data("hooks.slack.com/services/a").text, "db is failing: &lt;a|b&gt;");
  assert.equal(data("discord.com/api/webhooks/1/a").content, text);
  assert.equal(data("discord.com/api/webhooks/1/a/slack").text, text);
  const [card] = data("a.logic.azure.com/workflows/1/triggers/manual/paths/invoke").attachments;
  assert.equal(card.content.body[0].inlines[0].text, text);
  assert.equal(sent("ntfy.sh/topic"), text);
  assert.equal(data("ntfy.sh/topic?tpl=1&m={{.text}}").text, text);
});

slowTest("the service notices a first result that never comes, with no loop at all", async () => {
  await using home = new Home();
  const backup = { name: "backup", expect_every: "1s", on_change, indicator: { icon: "B" } };
  home.writeConfig({ collectors: [{ name: "housekeeper", disable: true }, backup] });
  await home.serve();
  await eventually("the alarm is raised", () => home.read("flips") === "error\n");
  assert.match(await home.output(["ps1"]), /🚨B/);
  assert.match(await home.output(["status"]), /backup +✗ overdue/);
});
