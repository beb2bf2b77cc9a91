import assert from "node:assert/strict";
import { sendSignal } from "../../../../runtime/programs/spawn.ts";
import { Home } from "../../../support/home.ts";
import { testWith } from "../../../support/needs.ts";
import { eventually, isAlive } from "../../../support/wait.ts";
import { pageText, render, visit } from "./support.ts";

const RUNAWAYS = {
  ts: "Deno.writeTextFileSync('pid', `${Deno.pid}`); for (;;);",
  perl: "open my $file, '>', 'pid'; print {$file} $$; close $file; 1 while 1;",
};

const LONG_FORM = new URLSearchParams({ text: "x".repeat(100_000) });

function runawayPid(home) {
  return eventually("the block runs", () => Number(home.read("pid")));
}

for (const [lang, runaway] of Object.entries(RUNAWAYS)) {
  const needs = lang === "perl" ? ["perl"] : [];

  testWith(needs, `a runaway ${lang} block is killed at the deadline, and shown`, async () => {
    await using home = new Home();
    home.writeConfig({ web: { code_timeout: 1 } });
    const { marked, errors } = await render(home, pageText(lang, [runaway], "@@body@@"));
    assert.deepEqual(marked, ["body"]);
    assert.match(errors[0], /^CODE1 was stopped: .* after 1 s\..*web\.code_timeout/s);
  });

  testWith(needs, `a runaway ${lang} block holds up nobody, and ends with its client`, async () => {
    await using home = new Home();
    home.writeConfig({ web: { code_timeout: 3600 } });
    home.write("DD/dashboards/stuck", pageText(lang, [runaway]));
    home.write("DD/dashboards/quick", pageText("ts", ["print('@@quick@@')"]));
    const url = await home.serve(["--workers", "1"]);
    const client = new AbortController();
    const stuck = fetch(`${url}/app/stuck`, { signal: client.signal }).catch(() => {});
    const pid = await runawayPid(home);
    assert.deepEqual((await visit(`${url}/app/quick`)).marked, ["quick"]);
    assert.ok(isAlive(pid));
    client.abort();
    await stuck;
    await eventually("the block is killed", () => !isAlive(pid));
  });

  testWith(needs, `a runaway ${lang} block ends with a client that posted a form`, async () => {
    await using home = new Home();
    home.writeConfig({ web: { code_timeout: 3600 } });
    home.write("DD/dashboards/stuck", pageText(lang, [runaway]));
    const url = await home.serve();
    const client = new AbortController();
    const post = { method: "POST", body: LONG_FORM, signal: client.signal };
    const stuck = fetch(`${url}/app/stuck`, post).then((answer) => answer.text()).catch(() => {});
    const pid = await runawayPid(home);
    client.abort();
    await stuck;
    await eventually("the block is killed", () => !isAlive(pid));
  });

  testWith(needs, `a runaway ${lang} block dies with a parent that is killed`, async () => {
    await using home = new Home();
    home.writeConfig({ web: { code_timeout: 3600 } });
    home.write("DD/dashboards/stuck", pageText(lang, [runaway]));
    let parent;
    const command = home.run(["page", "render", "stuck"], { onStart: (pid) => parent = pid });
    const pid = await runawayPid(home);
    Deno.kill(parent, "SIGKILL");
    await command;
    await eventually("the block is killed", () => !isAlive(pid));
  });
}

Deno.test("a posted page arrives whole, though its answer began before it was ready", async () => {
  await using home = new Home();
  const block = `while (![...Deno.readDirSync(".")].some(({ name }) => name === "go")) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    print("@@", params.text.length, "@@");`;
  home.writeConfig({ web: { code_timeout: 120 } });
  home.write("DD/dashboards/slow", pageText("ts", [block]));
  const answer = await fetch(`${await home.serve()}/app/slow`, { method: "POST", body: LONG_FORM });
  home.write("go", "");
  assert.equal(answer.headers.get("x-frame-options"), "DENY");
  assert.match(await answer.text(), /^<!doctype html>.*@@100000@@.*<\/html>\s*$/s);
});

Deno.test("renders that wait for each other all get a host, and a killed one is replaced", async () => {
  await using home = new Home();
  const block = `Deno.mkdirSync("met/" + params.n, { recursive: true });
    while ([...Deno.readDirSync("met")].length < 5) await new Promise((r) => setTimeout(r, 20));
    print("@@", Deno.pid, "@@");`;
  home.writeConfig({ web: { code_timeout: 120 } });
  home.write("DD/dashboards/meet", pageText("ts", [block]));
  const url = await home.serve(["--workers", "1"]);
  const hostPid = async (n) => Number((await visit(`${url}/app/meet?n=${n}`)).marked[0]);
  const pids = await Promise.all([1, 2, 3, 4, 5].map(hostPid));
  assert.equal(new Set(pids).size, 5);
  for (const pid of pids) sendSignal(pid, "SIGKILL");
  assert.ok(!pids.includes(await eventually("a new host answers", () => hostPid(1))));
});

Deno.test("a host is kept for the next render, and leaves with the service", async () => {
  await using home = new Home();
  home.write("DD/dashboards/pid", pageText("ts", ["print('@@', Deno.pid, '@@')"]));
  const url = await home.serve();
  const hostPid = async () => Number((await visit(`${url}/app/pid`)).marked[0]);
  const pid = await eventually("a host is used twice", async () => {
    const first = await hostPid();
    return first === await hostPid() && first;
  });
  await home.output(["stop"]);
  await eventually("the host has gone", () => !isAlive(pid));
});
