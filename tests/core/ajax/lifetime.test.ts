import assert from "node:assert/strict";
import { linesOf } from "../../../runtime/files/streams.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually, isAlive } from "../../support/wait.ts";

/** Each prints the id of a process, and then stays. */
const STAYERS = {
  "stay.ts": "console.log(Deno.pid); setInterval(() => {}, 1000);",
  "stay.pl": 'print "$$\\n"; sleep 600;',
  "stay.sh": "sleep 600 & echo $!; wait",
};

async function open(url) {
  const lines = linesOf((await fetch(url)).body);
  const pid = Number((await lines.next()).value);
  assert.ok(isAlive(pid));
  return {
    pid,
    leave: () => lines.return(undefined).catch(() => {}),
    ended: () => eventually(`${url} has ended`, () => !isAlive(pid)),
  };
}

for (const [file, code] of Object.entries(STAYERS)) {
  testWith(["perl"], `${file} ends with its client, its successor, and the service`, async () => {
    await using home = new Home();
    home.write(`DD/dashboards/ajax/${file}`, code);
    const service = await home.serve(["--workers", "1"]);
    const url = `${service}/ajax/${file}`;

    const abandoned = await open(url);
    await abandoned.leave();
    await abandoned.ended();

    const first = await open(`${url}?singleton=TAIL`);
    const other = await open(`${url}?singleton=TAIL2`);
    const second = await open(`${url}?singleton=TAIL`);
    await first.ended();
    const stopped = await fetch(`${service}/ajax/singleton/stop?singleton=TAIL`);
    assert.equal(stopped.status, 204);
    await second.ended();
    assert.ok(isAlive(other.pid));

    await home.output(["stop"]);
    await other.ended();
    await Promise.all([first, second, other].map(({ leave }) => leave()));
  });
}

const MEGABYTES = 200;
const FLOODS = {
  "flood.ts": `for (let n = 1; n <= ${MEGABYTES}; n++) {
    print(new Uint8Array(1 << 20));
    Deno.writeTextFileSync("sent", String(n));
  }`,
  "flood.sh": `for n in $(seq ${MEGABYTES}); do head -c 1048576 /dev/zero; echo $n >sent; done`,
};

for (const [file, code] of Object.entries(FLOODS)) {
  Deno.test(`${file} waits for a client that does not read, and loses nothing`, async () => {
    await using home = new Home();
    home.write(`DD/dashboards/ajax/${file}`, code);
    const headers = { "Accept-Encoding": "identity" };
    const response = await fetch(`${await home.serve()}/ajax/${file}`, { headers });
    const sent = await eventually("the handler stalls", async () => {
      const before = home.read("sent");
      await sleep(500);
      return before === home.read("sent") && Number(before);
    });
    assert.ok(sent < MEGABYTES / 2, `${sent} MB were taken from the handler`);
    let received = 0;
    for await (const chunk of response.body) received += chunk.length;
    assert.equal(received, MEGABYTES << 20);
  });
}
