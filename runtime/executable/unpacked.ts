// The files that the executable unpacks into the cache folder, which can be cleaned at any time.
import { exists, listFolder, realPath, stampOf } from "../files/read.ts";
import { remove } from "../files/store.ts";
import { listFiles } from "../files/walk.ts";
import { userCacheFolder } from "../layers/home.ts";
import { fromFileUrl, isInside, join } from "../path.ts";
import { findProgram } from "../programs/find.ts";
import { runProgram } from "../programs/run.ts";
import type { Env } from "../types.ts";
import { buildId, entryModuleUrl, shippedPath } from "./assets.ts";
import { entryPoint, executablePath, isSelfUnpacked } from "./self.ts";

const UNPACK_TIMEOUT_MS = 60_000;
const PS_TIMEOUT_MS = 30_000;
/** Some cleaners take single files by their age, which only a count of them all shows. */
const COUNT_EVERY_MS = 60_000;
const UNPACKED_NAME = /^((app|assets)-[0-9a-f]{16}(\.cache)?|deno-\d.*|\.unpack-.*)$/;

const mainModule = () => fromFileUrl(entryModuleUrl("main.ts"));
const countFiles = () => listFiles(shippedPath("")).length;

/** For a process that runs for long, and loads its code and assets as it needs them. */
export class UnpackedFiles {
  /** A module that failed to load while the files were away stays failed until a restart. */
  wereRemoved = false;
  private readonly fileCount = isSelfUnpacked() ? countFiles() : 0;
  private readonly launcherStamp = stampOf(entryPoint());
  private countedAt = Date.now();
  private failedAt = 0;

  constructor(private readonly callerEnv: Env) {}

  /** Unpacks again whatever is missing. False if it cannot, as after an upgrade. */
  async restore({ thorough = false } = {}): Promise<boolean> {
    if (!isSelfUnpacked() || this.areWhole(thorough)) return true;
    this.wereRemoved = true;
    const mayTry = thorough || Date.now() - this.failedAt > COUNT_EVERY_MS;
    if (!mayTry || stampOf(entryPoint()) !== this.launcherStamp) return false;
    // The launcher takes this one file as proof of the rest.
    remove(mainModule());
    const program = { argv: [entryPoint(), "--version"], cwd: "/", env: this.callerEnv };
    await runProgram({ ...program, timeoutMs: UNPACK_TIMEOUT_MS }).catch(() => {});
    if (this.areWhole(true)) return true;
    this.failedAt = Date.now();
    return false;
  }

  private areWhole(thorough: boolean): boolean {
    if (!exists(mainModule()) || !exists(executablePath())) return false;
    if (!thorough && Date.now() - this.countedAt < COUNT_EVERY_MS) return true;
    this.countedAt = Date.now();
    return countFiles() >= this.fileCount;
  }
}

/** What other builds have unpacked, less what any running process names on its command line. */
export async function unusedBuilds(env: Env, isOld: (path: string) => boolean): Promise<string[]> {
  const cache = userCacheFolder(env);
  const isOurs = (name: string) =>
    name.includes(buildId()) || isInside(realPath(join(cache, name)), executablePath());
  const candidates = listFolder(cache)
    .filter((name) => UNPACKED_NAME.test(name) && !isOurs(name) && isOld(join(cache, name)));
  const ps = findProgram("ps", { PATH: `/bin:/usr/bin:${env.PATH}` });
  if (candidates.length === 0 || !ps) return [];
  const argv = [ps, "-A", "-ww", "-o", "args="];
  const running = await runProgram({ argv, env: {}, cwd: "/", timeoutMs: PS_TIMEOUT_MS });
  if (running.code !== 0 || running.truncated) return [];
  return candidates
    .filter((name) => !running.stdout.includes(`/${name.replace(/\.cache$/, "")}/`))
    .map((name) => join(cache, name));
}
