// What the clients of the load test do, and the home that they do it in.
import assert from "node:assert/strict";
import * as http from "node:http";
import * as https from "node:https";
import * as net from "node:net";
import * as tls from "node:tls";
import { ANY_CERTIFICATE, ask } from "../support/http.ts";

export const PROJECT = "src/app";

export async function furnish(home) {
  const noisy = { name: "noisy", command: "seq 20000", interval: 0.2, indicator: {} };
  home.writeConfig({ collectors: [noisy], links: { Plain: { url: "/app/plain" } } });
  const project = { collectors: [{ name: "count", command: "echo 1", interval: 1 }] };
  home.write(`${PROJECT}/.developer-dashboard/config/config.json`, JSON.stringify(project));
  home.write(`${PROJECT}/Procfile`, "worker: seq 500000; exec sleep 3000");
  await home.commitAll(PROJECT);
  await home.output(["projects", "watch", PROJECT]);
  const files = {
    plain: "TITLE: Plain\n---\nHTML: [% FOREACH n IN [1..500] %]<p>[% n %]</p>[% END %]",
    coded: "TITLE: Coded\n---\nLANG: ts\n---\nCODE1: print('x'.repeat(200_000), '=done=');",
    "start.md": "# Start\n\n[% dashboard.links %]\n\n[% dashboard.chart('noisy') %]\n",
    "ajax/size.ts": "print(params.text.length);",
    "ajax/flood.sh": "yes",
    "ajax/silent.sh": "echo begun; sleep 300",
    "ajax/ticks.ts": "setInterval(() => console.log('tick'), 5);",
  };
  for (const [name, text] of Object.entries(files)) home.write(`DD/dashboards/${name}`, text);
}

/** Sends `text` and hangs up: at once, or when `awaited` has come. `bare` leaves out TLS. */
function vanish(url, text, { awaited = "", bare = false } = {}) {
  const { protocol, hostname: host, port } = new URL(url);
  const connect = protocol === "https:" && !bare ? tls.connect : net.connect;
  return new Promise((resolve, reject) => {
    const socket = connect({ host, port: Number(port), ...ANY_CERTIFICATE }, () => {
      socket.write(text, () => awaited || socket.destroy());
    });
    let received = "";
    socket.on("data", (chunk) => (received += chunk).includes(awaited) && socket.destroy());
    socket.on("error", reject).on("close", () => {
      if (received.includes(awaited)) resolve(undefined);
      else reject(new Error(`No "${awaited}" came for ${text}`));
    });
  });
}

const head = (line, more = "") => `${line} HTTP/1.1\r\nHost: localhost\r\n${more}\r\n`;

async function changePage(send, n) {
  const id = `draft${n}`;
  const manage = async (action, form) =>
    assert.equal((await send(`/system/pages/${action}`, { form })).status, 303, action);
  const form = { instruction: `TITLE: Draft\n---\nHTML: ${crypto.randomUUID()}` };
  assert.equal((await send(`/app/${id}/edit`, { form })).status, 200);
  await manage("rename", { id, to: `final${n}` });
  await manage("delete", { id: `final${n}` });
  await manage("restore", { id: `final${n}` });
  await manage("rename", { id: `final${n}`, to: id });
}

async function changeEnvironment(send) {
  const variables = [{ key: "token", value: "x".repeat(9999), enabled: true, isSecret: true }];
  const json = { name: "Staging", revision: "", variables };
  const { name } = JSON.parse((await send("/system/http/environment", { json })).text);
  const path = `/system/http/environment?${new URLSearchParams({ environment: name })}`;
  assert.equal((await send(path, { method: "DELETE" })).status, 200);
}

/** These cost more, so each round has at most one. */
const OCCASIONAL = [
  changePage,
  changeEnvironment,
  async (send) => assert.match((await send("/app/start")).text, /Plain/),
  async (send) => assert.match((await send("/system/project?name=app")).text, /worker/),
  async (send) => assert.match((await send("/system/overview?collector=noisy")).text, /noisy/),
];

/** Like a browser, it keeps its connection for a round's requests. */
async function browse(url, n) {
  const agent = new (url.startsWith("https") ? https : http).Agent({ keepAlive: true });
  const send = (path, options = {}) => ask(url + path, { ...options, agent });
  assert.match((await send(`/app/plain?n=${n}`)).text, /<p>500</);
  assert.match((await send("/app/coded")).text, /=done=/);
  const form = { text: "x".repeat(100_000) };
  assert.equal((await send("/ajax/size", { form })).text, "100000");
  for (const view of ["status", "metrics", "parts/board"]) {
    assert.equal((await send(`/system/${view}`)).status, 200);
  }
  await OCCASIONAL[n % 20]?.(send, n);
  agent.destroy();
  assert.equal((await ask(`${url}/ajax/missing-${n}`)).status, 404);
}

export async function round(url, n) {
  await browse(url, n);
  await vanish(url, head("GET /system/events"), { awaited: "event: ping" });
  await vanish(url, head("GET /ajax/flood.sh"), { awaited: "y\n".repeat(100) });
  await vanish(url, head("GET /ajax/silent.sh"), { awaited: "begun" });
  await vanish(url, head("GET /ajax/silent.sh"));
  await vanish(url, head("GET /system/events"));
  const formHead = "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 99999\r\n";
  await vanish(url, `${head("POST /ajax/size", formHead)}text=half`);
  await vanish(url, "GET /app/pl");
  await vanish(url, "\x16\x03\x01", { bare: true });
  // These two cost a script host each.
  if (n % 10 === 0) await vanish(url, head("GET /ajax/ticks"), { awaited: "tick" });
  if (n % 10 === 5) await vanish(url, head("GET /app/coded"));
}
