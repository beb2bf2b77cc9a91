// A checkout's git counts, and their last reading in a file that a shell reads with builtins.
// Its lines are the stamp, the speed, and each count.
import { readOwnTextOrNull, statOrNull } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { gitFolderOf } from "../../runtime/git/checkout.ts";
import { join } from "../../runtime/path.ts";
import { checkoutFolder, linkedCheckoutFolder } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readStatus } from "../git/state.ts";
import { COUNTS } from "./full-line.ts";

export const STATE_FILE_NAME = "prompt-git";
/** A shell would take too long to count more of git's output. */
export const MAX_STATUS_LENGTH = 200_000;

/** An index of about 25,000 files. */
const LARGE_INDEX_BYTES = 2_000_000;
/** A large checkout costs its time at every prompt, so it gets only this share of the wait. */
const LARGE_SHARE = 0.2;
/** What git prints before the path of a tracked file. */
const STATUS_FIELDS_LENGTH = 113;

export interface CheckoutState {
  /** When the last refresh began, in epoch milliseconds; 0 before the first. */
  stamp: number;
  /** A prompt waits only for a quick git. A silent one gave no answer, so its counts are older. */
  speed: "quick" | "slow" | "silent";
  counts: number[];
}

export function readState(runtime: Runtime, checkout: string): CheckoutState {
  const text = readOwnTextOrNull(join(checkoutFolder(runtime, checkout), STATE_FILE_NAME)) ?? "";
  const [stamp, speed, ...counts] = text.trimEnd().split("\n");
  const isWhole = counts.length === COUNTS.length && /^\d+$/.test(stamp + counts.join(""));
  if (!isWhole) return { stamp: 0, speed: "quick", counts: COUNTS.map(() => 0) };
  return { stamp: +stamp, speed: speed as CheckoutState["speed"], counts: counts.map(Number) };
}

export function writeState(runtime: Runtime, checkout: string, state: CheckoutState): void {
  const file = join(linkedCheckoutFolder(runtime, checkout), STATE_FILE_NAME);
  writeFile(file, [state.stamp, state.speed, ...state.counts, ""].join("\n"), { volatile: true });
}

/** The counts are null if git failed, or took more than `timeoutMs`. */
export async function countChanges(
  { approvedEnv }: Runtime,
  checkout: string,
  waitMs: number,
  timeoutMs = waitMs,
): Promise<{ counts: number[] | null; speed: CheckoutState["speed"] }> {
  const start = performance.now();
  const options = { timeoutMs, foreground: false, everyFile: false };
  const status = await readStatus(checkout, approvedEnv, options).catch(() => null);
  const tookMs = performance.now() - start;
  const isLarge = (statOrNull(join(gitFolderOf(checkout), "index"))?.size ?? 0) > LARGE_INDEX_BYTES;
  const isQuick = tookMs < (isLarge ? waitMs * LARGE_SHARE : waitMs);
  if (!status) return { counts: null, speed: isQuick ? "quick" : "silent" };
  const { changed, untracked } = status;
  const length = `${changed}${untracked}`.length + changed.length * STATUS_FIELDS_LENGTH;
  return {
    counts: COUNTS.map(({ name }) => status[name] ?? 0)
      .map((value) => Array.isArray(value) ? value.length : value),
    // The shell's output is longer, since git quotes odd names for it.
    speed: isQuick && length < MAX_STATUS_LENGTH / 2 ? "quick" : "slow",
  };
}
