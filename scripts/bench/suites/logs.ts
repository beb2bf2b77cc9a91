import { processLog } from "../../../core/logs/places.ts";
import { appendToLog } from "../../../core/logs/writer.ts";
import { exists } from "../../../runtime/files/read.ts";
import { remove } from "../../../runtime/files/store.ts";
import { join } from "../../../runtime/path.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home } from "../../../tests/support/home.ts";
import { atMost, type Figure, ratioFigure } from "../figures.ts";
import { emptyScript, median, pssMegabytes, timeCommands } from "../timing.ts";

const ROUNDS = 3;
const SEARCH_ROUNDS = 21;
const SETTLE_MS = 2000;
const STORED_BYTES = 20e6;
const LINES_PER_ERROR = 1000;

/** Each prints 100 MB. The first is as fast as a server could be, and the second as anything can. */
const PRINTERS = {
  "from Node, 100 lines a write": `node ${import.meta.dirname}/../print-lines.mjs`,
  "from `yes`": "yes 'GET /api/orders/1234 200 12 ms' | head -c 100000000",
};

const SEARCHES = [
  { work: "--grep over 20 MB", flags: ["--grep", "orders/4242 "], most: 5 },
  { work: "--errors over 20 MB", flags: ["--errors"], most: 5 },
  { work: "The last 50 lines of 20 MB", flags: ["-n", "50"] },
];

const TRACE = "TypeError: Cannot read properties of undefined (reading 'total')\n" +
  "    at checkout (/srv/shop/cart.js:41:17)\n".repeat(10);

/** The shell times the printer, so that starting and stopping count on neither side. */
function timed(printer: string): string {
  return `date +%s%N >began; ${printer}; date +%s%N >ending; mv ending ended`;
}

async function elapsed(home: Home): Promise<number> {
  while (!exists(home.at("loud/ended"))) await sleep(50);
  const milliseconds = (Number(home.read("loud/ended")) - Number(home.read("loud/began"))) / 1e6;
  remove(home.at("loud/ended"));
  return milliseconds;
}

async function timeWriting(home: Home, name: string, printer: string): Promise<Figure> {
  home.write("loud/Procfile", `loud: ${timed(printer)}; exec sleep 300`);
  const ours: number[] = [];
  const plain: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    await home.output(["up"], { cwd: "loud" });
    ours.push(await elapsed(home));
    await home.output(["down"], { cwd: "loud" });
    await home.exec(["sh", "-c", `{ ${timed(printer)}; } >plain`], { cwd: "loud" });
    plain.push(await elapsed(home));
    remove(home.at("loud/plain"));
  }
  const baseline = { name: "into a plain file", milliseconds: median(plain) };
  return ratioFigure(`Printing 100 MB ${name}`, median(ours), baseline, 1.5);
}

async function writingFigures(home: Home): Promise<Figure[]> {
  await home.serve();
  const { pid } = await home.json(["status", "-o", "json"]);
  const figures: Figure[] = [];
  const memory: number[] = [];
  for (const [name, printer] of Object.entries(PRINTERS)) {
    figures.push(await timeWriting(home, name, printer));
    await sleep(SETTLE_MS);
    memory.push(pssMegabytes(pid));
  }
  const work = `The service's growth over the second ${ROUNDS * 100} MB`;
  return [...figures, atMost(work, memory[1] - memory[0], 10, "MB")];
}

async function searchFigures(home: Home): Promise<Figure[]> {
  home.write("shop/Procfile", "api: true");
  const log = processLog(await home.runtime("shop"), home.at("shop"), "api");
  for (let bytes = 0, id = 0; bytes < STORED_BYTES;) {
    const lines = Array.from({ length: LINES_PER_ERROR }, () => {
      return `127.0.0.1 - - [05/Apr/2031:10:00:00 +0000] "GET /api/orders/${id++} HTTP/1.1" 200 512\n`;
    });
    const text = lines.join("") + TRACE;
    appendToLog(log, text);
    bytes += text.length;
  }
  const command = [join(home.bin, "dashboard"), "log", "process", "api"];
  const commands = SEARCHES.map(({ flags }) => [...command, ...flags]);
  const options = { cwd: "shop", rounds: SEARCH_ROUNDS };
  const [empty, ...times] = timeCommands(home, [emptyScript(home), ...commands], options);
  const baseline = { name: "an empty Deno script", milliseconds: empty };
  return SEARCHES.map(({ work, most }, index) => ratioFigure(work, times[index], baseline, most));
}

export default async function logsSuite(): Promise<Figure[]> {
  await using home = new Home();
  return [...await searchFigures(home), ...await writingFigures(home)];
}
