// Serves a scratch home, and rebuilds and restarts whenever the source changes.
import { ensureFolder } from "../runtime/files/store.ts";
import { join } from "../runtime/path.ts";
import { sendSignal, spawnProgram } from "../runtime/programs/spawn.ts";
import { sleep } from "../runtime/time.ts";
import { DIST, EXECUTABLE, ROOT, SOURCE_FOLDERS } from "./build/folders.ts";

const PORT = Deno.args[0] ?? "7891";
const SETTLE_MS = 150;

const home = ensureFolder(join(DIST, "dev-home"));
const env = Deno.env.toObject();
const inScratchHome = { cwd: home, env: { ...env, HOME: home, USERPROFILE: home } };

async function start(): Promise<Deno.ChildProcess | null> {
  const build = spawnProgram({ argv: [Deno.execPath(), "task", "-q", "build"], cwd: ROOT, env });
  if (!(await build.status).success) return null;
  await spawnProgram({ argv: [EXECUTABLE, "init"], ...inScratchHome }, { stdout: "null" }).status;
  const argv = [EXECUTABLE, "serve", "--foreground", "--host", "127.0.0.1", "--port", PORT];
  return spawnProgram({ argv, ...inScratchHome });
}

async function nextChange(): Promise<void> {
  const watched = ["main.ts", ...SOURCE_FOLDERS].map((name) => join(ROOT, name));
  for await (const { kind } of Deno.watchFs(watched)) {
    if (kind !== "access") break;
  }
  await sleep(SETTLE_MS);
}

while (true) {
  const changed = nextChange();
  const service = await start();
  await changed;
  if (service) sendSignal(service.pid, "SIGTERM");
  await service?.status;
}
