// Under load, a request's looks at the disk cost more than its rendering. So those that arrive in
// one turn of the event loop wait for its end and then share each look, which is younger than all.
import { stampOf } from "../../runtime/files/read.ts";

let gathering: Promise<void> | undefined;
let lastCrowdAt = -Infinity;
/** Only there while a batch is being answered. */
let stamps: Map<string, string> | undefined;

/** For a request that writes nothing. */
export function joinBatch(): Promise<void> {
  if (gathering) lastCrowdAt = performance.now();
  return gathering ??= new Promise((release) => {
    setImmediate(() => {
      gathering = undefined;
      stamps = new Map();
      release();
    });
    // Runs once every request of the batch has been answered, or waits for something.
    setImmediate(() => stamps = undefined);
  });
}

/** As `stampOf`. */
export function batchStamp(path: string): string {
  const stamp = stamps?.get(path) ?? stampOf(path);
  stamps?.set(path, stamp);
  return stamp;
}

/** Whether two requests have shared a batch since `time`. */
export function wasCrowdedSince(time: number): boolean {
  return lastCrowdAt > time;
}
