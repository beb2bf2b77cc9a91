// Whoever changes a collector's or an indicator's state adds a line to a journal, so that the
// service learns of it from one file a layer, not by watching a folder for each collector.
import { stampOf } from "../files/read.ts";
import { appendRotating } from "../files/rotating.ts";
import { join } from "../path.ts";
import type { Runtime } from "../types.ts";
import { stateFolderPath } from "./folders.ts";

/** Something that a live view shows has changed. */
export interface Change {
  kind: "collector" | "indicator" | "config" | "process";
  /** The collector's or indicator's name; empty for the config. */
  name: string;
}

const JOURNAL_BYTES = 256 << 10;
const JOURNAL_NAME = "changes";

/** `stateFolder` is the one that was written to. */
export function recordChanges(stateFolder: string, kind: Change["kind"], names: string[]): void {
  const lines = names.map((name) => `${JSON.stringify({ kind, name })}\n`);
  appendRotating(join(stateFolder, JOURNAL_NAME), lines.join(""), JOURNAL_BYTES);
}

export function journalFiles(runtime: Runtime): string[] {
  return runtime.layers.map(({ root }) => join(stateFolderPath(runtime, root), JOURNAL_NAME));
}

/** Text that differs once any collector or indicator has changed. */
export function stateStamp(runtime: Runtime): string {
  return journalFiles(runtime).map(stampOf).join();
}
