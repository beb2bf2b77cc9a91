// What is last known of a checkout, in a file that a shell reads with builtins. A shell has no
// hash function, so the file's path repeats that of the checkout.
//
// Its lines are: the stamp, the speed, the path of the processes' line, each count, and then
// `PORT PID` for each port.
import { readOwnTextOrNull, statOrNull } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { gitFolderOf } from "../../runtime/git/checkout.ts";
import { join } from "../../runtime/path.ts";
import { writableStateFolder } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { COUNTS } from "./full-line.ts";
import { preparedFolder } from "../indicators/prepared/files.ts";
import { type PromptPort, storedPorts } from "./ports.ts";
import { processesPromptFile } from "./processes-file.ts";

export const STATE_FILE_NAME = ".git-state";

/** An index of about 25,000 files. */
const LARGE_INDEX_BYTES = 2_000_000;

/** A prompt waits only for a quick git. A silent one gave no answer, so its counts are older. */
export type GitSpeed = "quick" | "slow" | "silent";

export interface CheckoutState {
  /** When the last refresh began, in epoch milliseconds; 0 before the first. */
  stamp: number;
  speed: GitSpeed;
  counts: number[];
  ports: PromptPort[];
}

export function checkoutsFolder(runtime: Runtime): string {
  return join(preparedFolder(runtime), "checkouts");
}

export function stateFile(runtime: Runtime, checkout: string): string {
  const path = runtime.os === "windows" ? checkout.replace(":", "") : checkout;
  return join(checkoutsFolder(runtime), path, STATE_FILE_NAME);
}

export function isLarge(checkout: string): boolean {
  return (statOrNull(join(gitFolderOf(checkout), "index"))?.size ?? 0) > LARGE_INDEX_BYTES;
}

/** Null for a file that is missing or damaged. */
export function readState(runtime: Runtime, checkout: string): CheckoutState | null {
  const text = readOwnTextOrNull(stateFile(runtime, checkout)) ?? "";
  const [stamp, speed, , ...rest] = text.trimEnd().split("\n");
  const counts = rest.slice(0, COUNTS.length);
  if (counts.length < COUNTS.length || ![stamp, ...counts].every((it) => /^\d+$/.test(it))) {
    return null;
  }
  const ports = rest.slice(COUNTS.length).filter((line) => /^\d+ \d+$/.test(line)).map((line) => {
    const [port, pid] = line.split(" ").map(Number);
    return { port, pid };
  });
  return { stamp: Number(stamp), speed: speed as GitSpeed, counts: counts.map(Number), ports };
}

/** What can be said of a checkout without starting a program. */
export function firstState(runtime: Runtime, checkout: string): CheckoutState {
  return {
    stamp: 0,
    speed: isLarge(checkout) ? "silent" : "quick",
    counts: COUNTS.map(() => 0),
    ports: storedPorts(runtime, checkout),
  };
}

/** Lays `change` over what is stored now, and gives the result. */
export function updateState(runtime: Runtime, checkout: string, change: Partial<CheckoutState>) {
  writableStateFolder(runtime);
  const stored = readState(runtime, checkout);
  const state = { ...stored ?? firstState(runtime, checkout), ...change };
  if (JSON.stringify(state) === JSON.stringify(stored)) return state;
  const lines = [
    state.stamp,
    state.speed,
    processesPromptFile(runtime, checkout),
    ...state.counts,
    ...state.ports.map(({ port, pid }) => `${port} ${pid}`),
  ];
  writeFile(stateFile(runtime, checkout), `${lines.join("\n")}\n`, { volatile: true });
  return state;
}
