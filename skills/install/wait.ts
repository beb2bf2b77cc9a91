import { UserError } from "../../runtime/errors.ts";
import { unfinishedCopies } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { Slot } from "./slot.ts";

const POLL_MS = 100;

/** Claims a skill's slot, waiting for any other install of it to end. */
export async function waitForSlot(
  runtime: Runtime,
  { holder, name }: { holder: string; name: string },
  note: (text: string) => void,
): Promise<Slot> {
  Slot.sweep(holder);
  for (let tries = 0;; tries++) {
    const slot = Slot.claim(holder, name);
    if (slot) return slot;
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
