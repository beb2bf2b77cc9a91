import { UserError } from "../../runtime/errors.ts";
import { unfinishedCopies } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { InstallLock } from "./lock.ts";

const POLL_MS = 100;

/** Takes a skill's install lock, waiting for any other install of it to end. */
export async function waitForInstallLock(
  runtime: Runtime,
  { holder, name }: { holder: string; name: string },
  note: (text: string) => void,
): Promise<InstallLock> {
  InstallLock.sweep(holder);
  for (let tries = 0;; tries++) {
    const lock = InstallLock.acquire(holder, name);
    if (lock) return lock;
    if (unfinishedCopies(runtime).includes(join(holder, name))) {
      throw new UserError(
        `Cannot change ${name} from within its own install.`,
        "Take that command out of the skill's Makefile.",
      );
    }
    if (tries === 0) note(`Waiting for another install of ${name} to end.`);
    await sleep(POLL_MS);
  }
}
