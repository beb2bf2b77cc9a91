// A busy service over an hour, or the minutes that are given: its memory must level off.
//   deno run -A scripts/bench/soak.ts [MINUTES]
import { sleep } from "../../runtime/time.ts";
import { openBrowser } from "../../tests/support/browser.ts";
import { Home } from "../../tests/support/home.ts";
import { eventually } from "../../tests/support/wait.ts";
import { atMost, printFigures } from "./figures.ts";
import { median, pssMegabytes } from "./timing.ts";

const MINUTES = Number(Deno.args[0] ?? 60);
const PROJECTS = 5;
const SAMPLE_EVERY_MS = 10_000;
const MAX_GROWTH_MB = 5;
const FLIPS = "if [ -e red ]; then rm red; exit 1; else touch red; echo 1; fi";

async function furnish(home: Home, webhook: string): Promise<void> {
  const flipping = { command: FLIPS, interval: 5, indicator: {}, notify: { webhook } };
  home.writeConfig({
    collectors: [{ name: "flip", ...flipping }, { name: "lint", ...flipping, each: "project" }],
  });
  for (let n = 0; n < PROJECTS; n++) {
    const cwd = `src/app${n}`;
    home.write(
      `${cwd}/Procfile`,
      "chatty: while :; do seq 200; sleep 1; done\nshaky: sleep 70; echo 'Error: tired'; exit 1\n",
    );
    await home.commitAll(cwd);
    await home.output(["projects", "watch"], { cwd });
  }
}

await using home = new Home();
let alarms = 0;
await using receiver = Deno.serve(
  { hostname: "127.0.0.1", port: 0, onListen() {} },
  () => new Response(`${++alarms}`),
);
await furnish(home, `http://127.0.0.1:${receiver.addr.port}/`);
const url = await home.serve();
for (let n = 0; n < PROJECTS; n++) await home.output(["up"], { cwd: `src/app${n}` });
const { pid } = await home.json(["status", "-o", "json"]);
await using browser = await openBrowser();
await browser.page.goto(`${url}/system/overview`);

await eventually("an alarm has arrived", () => alarms > 0);

const sixths: number[] = [];
while (sixths.length < 6) {
  const samples: number[] = [];
  const end = Date.now() + MINUTES * 10_000;
  while (Date.now() < end) {
    await sleep(SAMPLE_EVERY_MS);
    samples.push(pssMegabytes(pid));
  }
  sixths.push(median(samples));
  console.error(`${sixths.length} of 6: ${sixths.at(-1)!.toFixed(0)} MB`);
}
printFigures("soak", [
  {
    work: `${MINUTES} min, ${alarms} webhooks: memory in each sixth`,
    result: `${sixths.map(Math.round).join(", ")} MB PSS`,
  },
  atMost("Growth over the second half", sixths[5] - sixths[2], MAX_GROWTH_MB, "MB", 1),
]);
