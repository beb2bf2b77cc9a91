import type { Change } from "../../runtime/state/changes.ts";

/** A collector whose loop is running. */
export interface Loop {
  name: string;
  /** When it next starts, in epoch milliseconds; null if it never will. */
  nextRunAt: number | null;
  /** Set when the home service runs it for this watched project. */
  project?: string;
}

/** The running service's hold on its collectors. Unknown names fail with a `UserError`. */
export interface CollectorControl {
  loops(): Promise<Loop[]>;
  start(name: string): Promise<void>;
  stop(name: string): Promise<void>;
  /** Starts one run now, without waiting for its end. */
  runNow(name: string): Promise<void>;
  /** Also hears of changes made by other processes. Returns the function that stops listening. */
  onChange(listener: (change: Change) => void): () => void;
}
