// Serves a scratch home from source, and restarts whenever the source changes.
import { ensureFolder } from "../runtime/files/store.ts";
import { join } from "../runtime/path.ts";
import { sendSignal, spawnProgram } from "../runtime/programs/spawn.ts";
import { sleep } from "../runtime/time.ts";
import { DIST, ROOT, SOURCE_FOLDERS } from "./build/folders.ts";

const PORT = Deno.args[0] ?? "7891";
const SETTLE_MS = 50;

const home = ensureFolder(join(DIST, "dev-home"));
const env = Deno.env.toObject();
const inScratchHome = { cwd: home, env: { ...env, HOME: home, USERPROFILE: home } };

const dashboard = [Deno.execPath(), "run", "--quiet", "-A", join(ROOT, "main.ts")];

function start(): Deno.ChildProcess {
  const argv = [...dashboard, "serve", "--foreground", "--host", "127.0.0.1", "--port", PORT];
  return spawnProgram({ argv, ...inScratchHome });
}

async function nextChange(): Promise<void> {
  const watched = ["main.ts", ...SOURCE_FOLDERS].map((name) => join(ROOT, name));
  for await (const { kind } of Deno.watchFs(watched)) {
    if (kind !== "access") break;
  }
  await sleep(SETTLE_MS);
}

await spawnProgram({ argv: [...dashboard, "init"], ...inScratchHome }, { stdout: "null" }).status;
while (true) {
  const changed = nextChange();
  const service = start();
  await changed;
  sendSignal(service.pid, "SIGTERM");
  await service.status;
}
