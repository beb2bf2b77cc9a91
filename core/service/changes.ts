// Whoever changes a collector's or an indicator's state adds a line to a journal, so that the
// service learns of it from one file a layer, not by watching a folder for each collector.
import { join } from "../../runtime/path.ts";
import { stateFolderPath } from "../../runtime/state.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Change } from "../collectors/control.ts";
import { batchStamp } from "./batch.ts";
import { appendRotating } from "./rotating.ts";

const JOURNAL_BYTES = 256 << 10;
const JOURNAL_NAME = "changes";

/** `stateFolder` is the one that was written to. */
export function noteChanges(stateFolder: string, kind: Change["kind"], names: string[]): void {
  const lines = names.map((name) => `${JSON.stringify({ kind, name })}\n`);
  appendRotating(join(stateFolder, JOURNAL_NAME), lines.join(""), JOURNAL_BYTES);
}

const knownJournals = new WeakMap<Runtime, string[]>();

export function journalFiles(runtime: Runtime): string[] {
  const files = knownJournals.get(runtime) ??
    runtime.layers.map(({ root }) => join(stateFolderPath(runtime, root), JOURNAL_NAME));
  knownJournals.set(runtime, files);
  return files;
}

/** Text that differs once any collector or indicator has changed. */
export function stateStamp(runtime: Runtime): string {
  return journalFiles(runtime).map(batchStamp).join();
}
