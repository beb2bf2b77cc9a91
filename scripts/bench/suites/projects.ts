// Many repositories: the table, the overview, and the service with no page open. Needs Linux.
import { ensureFolder } from "../../../runtime/files/store.ts";
import { join } from "../../../runtime/path.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home } from "../../../tests/support/home.ts";
import { atMost, type Figure, ratioFigure } from "../figures.ts";
import { median, pssMegabytes, timeCommands } from "../timing.ts";

const LOOP = 'for project in src/*/; do git -C "$project" status; done';
const REQUESTS = 21;
const SETTLE_MS = 5000;
const IDLE_MS = 15_000;
const MS_PER_CLOCK_TICK = 10;

/** Hard links make the copies quickly. They change each file's ctime, which git is told to ignore. */
async function makeRepositories(home: Home, count: number, files: number): Promise<void> {
  const yesterday = new Date(Date.now() - 86_400_000);
  for (let index = 0; index < files; index++) {
    const file = home.write(`template/folder${index % 10}/file${index}`, `${index}\n`);
    // Git reads the whole of a file that is as new as the index.
    Deno.utimeSync(file, yesterday, yesterday);
  }
  await home.git("template", "init", "-q", "--template=");
  await home.git("template", "config", "core.trustctime", "false");
  await home.commitAll("template");
  await home.git("template", "gc", "-q");
  ensureFolder(home.at("src"));
  await home.exec(["sh", "-c", `for n in $(seq ${count}); do cp -al template src/p$n; done`]);
}

function projectsCommand(home: Home): string[] {
  return [join(home.bin, "dashboard"), "projects", "-o", "json"];
}

/** With that of the programs that it has run. */
function cpuMs(pid: number): number {
  const fields = Deno.readTextFileSync(`/proc/${pid}/stat`).split(") ").at(-1)!.split(" ");
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) * MS_PER_CLOCK_TICK;
}

async function serviceFigures(home: Home): Promise<Figure[]> {
  const address = await home.serve();
  const { pid } = await home.json(["status", "-o", "json"]);
  await sleep(SETTLE_MS);
  const before = cpuMs(pid);
  await sleep(IDLE_MS);
  const idle = [
    atMost("Idle with 200: processor", 100 * (cpuMs(pid) - before) / IDLE_MS, 1, "% of a core", 2),
    atMost("Idle with 200: memory", pssMegabytes(pid), 90, "MB PSS"),
  ];
  const times: number[] = [];
  for (let round = 0; round < REQUESTS; round++) {
    const start = performance.now();
    await (await fetch(`${address}/system/overview`)).text();
    times.push(performance.now() - start);
  }
  return [atMost("The overview with 200 projects", median(times), 100, "ms"), ...idle];
}

async function largeFigures(): Promise<Figure[]> {
  await using home = new Home();
  await makeRepositories(home, 200, 1000);
  const commands = [projectsCommand(home), ["sh", "-c", LOOP]];
  const [ours, loop] = timeCommands(home, commands, { rounds: 3, warmUps: 1 });
  const baseline = { name: "a loop of git status", milliseconds: loop };
  const table = ratioFigure("projects, 200 repositories of 1,000 files", ours, baseline, 0.7);
  return [table, ...await serviceFigures(home)];
}

async function timeSmall(count: number): Promise<number> {
  await using home = new Home();
  await makeRepositories(home, count, 3);
  return timeCommands(home, [projectsCommand(home)], { rounds: 1, warmUps: 1 })[0];
}

export default async function projectsSuite(): Promise<Figure[]> {
  const baseline = { name: "200 of them", milliseconds: await timeSmall(200) };
  const growth = ratioFigure(
    "projects, 2,000 small repositories",
    await timeSmall(2000),
    baseline,
    11,
  );
  return [...await largeFigures(), growth];
}
