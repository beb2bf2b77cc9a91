// Mixed load from clients of which many vanish. It is bounded by count and not by time, so that
// the heap has warmed up by the same wave on a slow machine as on a fast one.
import assert from "node:assert/strict";
import * as net from "node:net";
import * as tls from "node:tls";
import { statOrNull } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { Home } from "../support/home.ts";
import { ask } from "../support/http.ts";
import { testUnlessMissing } from "../support/needs.ts";
import {
  descriptorsOf,
  familyOf,
  MISSING_PROC,
  residentMegabytesOf,
} from "../support/processes.ts";
import { eventually } from "../support/wait.ts";

const CLIENTS = 6;
const WAVES = 6;
const ROUNDS_A_WAVE = 120;

/** The service, a scheduler's run, and two warm hosts with their guards. */
const MAX_PROCESSES = 8;
const MAX_NEW_DESCRIPTORS = 16;
const MAX_NEW_MEGABYTES = 40;
/** Two parts of 512 KiB, each of which may run over by an entry. */
const MAX_COLLECTOR_LOG = 2 * (512 + 65) << 10;
const MAX_SERVICE_LOG = 4 << 10;

function furnish(home) {
  const noisy = { name: "noisy", command: "seq 20000", interval: 0.2, indicator: {} };
  home.writeConfig({ collectors: [noisy] });
  const files = {
    plain: "TITLE: Plain\n---\nHTML: [% FOREACH n IN [1..500] %]<p>[% n %]</p>[% END %]",
    coded: "TITLE: Coded\n---\nLANG: ts\n---\nCODE1: print('x'.repeat(200_000), '=done=');",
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
    const socket = connect({ host, port: Number(port), rejectUnauthorized: false }, () => {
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

async function round(url, n) {
  assert.match((await ask(`${url}/app/plain?n=${n}`)).text, /<p>500</);
  assert.match((await ask(`${url}/app/coded`)).text, /=done=/);
  const form = { text: "x".repeat(100_000) };
  assert.equal((await ask(`${url}/ajax/size`, { form })).text, "100000");
  for (const view of ["status", "metrics", "parts/board"]) {
    assert.equal((await ask(`${url}/system/${view}`)).status, 200);
  }
  assert.equal((await ask(`${url}/ajax/missing-${n}`)).status, 404);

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

async function wave(url) {
  let next = 0;
  const client = async () => {
    while (next < ROUNDS_A_WAVE) await round(url, next++);
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
}

function untilAtRest(pid, mostDescriptors) {
  return eventually("the service is at rest", () => {
    const [processes, descriptors] = [familyOf(pid).length, descriptorsOf(pid)];
    assert.ok(processes > 0 && processes <= MAX_PROCESSES, `${processes} processes`);
    assert.ok(descriptors <= mostDescriptors, `${descriptors} descriptors of ${mostDescriptors}`);
    return descriptors;
  });
}

function bytesIn(folder, pattern) {
  const files = filesBelow(folder).filter((file) => pattern.test(file));
  return files.reduce((sum, file) => sum + (statOrNull(join(folder, file))?.size ?? 0), 0);
}

for (const flags of [[], ["--ssl"]]) {
  const name = `${["serve", ...flags].join(" ")} stays flat under clients that vanish`;
  testUnlessMissing(MISSING_PROC, name, async () => {
    await using home = new Home();
    furnish(home);
    const url = await home.serve(["--workers", "2", ...flags]);
    const { pid } = await home.json(["status", "-o", "json"]);
    await round(url, 1);
    const mostDescriptors = await untilAtRest(pid, Infinity) + MAX_NEW_DESCRIPTORS;

    const megabytes = [];
    for (let done = 0; done < WAVES; done++) {
      await wave(url);
      megabytes.push(residentMegabytesOf(pid));
    }
    await untilAtRest(pid, mostDescriptors);
    // The heap grows to its working size at first, and then rises and falls with each collection.
    const growth = Math.min(...megabytes.slice(-2)) - Math.max(...megabytes.slice(0, 2));
    assert.ok(growth <= MAX_NEW_MEGABYTES, `Megabytes after each wave: ${megabytes}`);

    assert.ok(
      bytesIn(home.at(".local/state"), /noisy\/log\.1$/) > 0,
      "the noisy log has been rotated",
    );
    assert.ok(bytesIn(home.at(".local/state"), /noisy\/log/) <= MAX_COLLECTOR_LOG);
    const lastLines = await home.output(["log", "web", "-n", "10"]);
    assert.ok(bytesIn(home.layer, /^logs\//) <= MAX_SERVICE_LOG, lastLines);
    await eventually("no temp file is left", () => {
      return filesBelow(home.env.TMPDIR).every((file) => file.startsWith("tester/"));
    });
  });
}
