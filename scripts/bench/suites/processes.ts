import { acceptsConnections } from "../../../core/ports/probe.ts";
import { join } from "../../../runtime/path.ts";
import { endProcess } from "../../../runtime/programs/children.ts";
import { spawnProgram } from "../../../runtime/programs/spawn.ts";
import { sleep } from "../../../runtime/time.ts";
import { FIXTURES, freePort, Home, ROOT } from "../../../tests/support/home.ts";
import { atMost, type Figure, ratioFigure } from "../figures.ts";
import { emptyScript, median, pssMegabytes, timeCommands } from "../timing.ts";

const ROUNDS = 11;
const EXTRA_PROCESSES = 20;
const PACKAGES = 200;
const APPS = 5;
const SETTLE_MS = 3000;
const FOREMAN = join(ROOT, "node_modules", "foreman", "nf.js");

async function timeUp(home: Home): Promise<number> {
  const start = performance.now();
  await home.output(["up"], { cwd: "app" });
  const elapsed = performance.now() - start;
  await home.output(["down"], { cwd: "app" });
  return elapsed;
}

/** foreman knows nothing of readiness, so it counts as ready when the port accepts a connection. */
async function timeForeman(home: Home): Promise<number> {
  const port = freePort();
  const argv = ["node", FOREMAN, "start", "--port", String(port)];
  const start = performance.now();
  const child = spawnProgram({ argv, cwd: home.at("app"), env: home.env }, {
    stdout: "null",
    detached: true,
  });
  while (!await acceptsConnections(port)) await sleep(2);
  const elapsed = performance.now() - start;
  await endProcess(-child.pid);
  return elapsed;
}

async function memoryPerProcess(home: Home): Promise<number> {
  const { pid } = await home.json(["status", "-o", "json"]);
  const entries = Array.from({ length: EXTRA_PROCESSES }, (_, n) => `job${n}: echo up; sleep 300`);
  home.write("many/Procfile", entries.join("\n"));
  await sleep(SETTLE_MS);
  const before = pssMegabytes(pid);
  await home.output(["up"], { cwd: "many" });
  await sleep(SETTLE_MS);
  return (pssMegabytes(pid) - before) / EXTRA_PROCESSES;
}

/** The root has no script, so each package's must be read. */
function dryRunFigure(home: Home): Figure {
  home.write("workspace/pnpm-workspace.yaml", "packages:\n  - packages/*\n");
  for (let n = 0; n < PACKAGES; n++) {
    const scripts = { dev: n < APPS ? "vite" : "tsup --watch", test: "vitest" };
    home.write(`workspace/packages/p${n}/package.json`, JSON.stringify({ scripts }));
  }
  const commands = [emptyScript(home), [join(home.bin, "dashboard"), "up", "--dry-run"]];
  const [empty, ours] = timeCommands(home, commands, { cwd: "workspace", rounds: ROUNDS });
  const baseline = { name: "an empty Deno script", milliseconds: empty };
  return ratioFigure(`up --dry-run among ${PACKAGES} packages`, ours, baseline, 3);
}

export default async function processesSuite(): Promise<Figure[]> {
  await using home = new Home();
  home.write("app/Procfile", `web: node ${join(FIXTURES, "processes", "server.mjs")}`);
  await home.serve();
  const ours: number[] = [];
  const theirs: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await timeUp(home));
    theirs.push(await timeForeman(home));
  }
  return [
    ratioFigure("up until a Node server is ready", median(ours), {
      name: "foreman",
      milliseconds: median(theirs),
    }, 1),
    dryRunFigure(home),
    atMost("The service's memory for each process", await memoryPerProcess(home), 2, "MB", 2),
  ];
}
