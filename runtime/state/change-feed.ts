import { Tail } from "../files/tail.ts";
import { tryJson } from "../json.ts";
import type { Runtime } from "../types.ts";
import { type Change, journalFiles } from "./changes.ts";

const POLL_MS = 200;

/** Tells listeners of changes. It reads the journals only while somebody listens. */
export class ChangeFeed {
  private readonly listeners = new Set<(change: Change) => void>();
  private readonly tails = new Map<string, Tail>();
  private timer?: ReturnType<typeof setInterval>;

  listen(runtime: () => Runtime, listener: (change: Change) => void): () => void {
    if (this.listeners.size === 0) {
      // What the journals hold already is the past.
      this.readJournals(runtime());
      const announceNews = () => this.readJournals(runtime()).forEach((it) => this.announce(it));
      this.timer = setInterval(announceNews, POLL_MS);
    }
    this.listeners.add(listener);
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size === 0) this.rest();
    };
  }

  announce(change: Change): void {
    for (const listener of this.listeners) listener(change);
  }

  private readJournals(runtime: Runtime): Change[] {
    const lines = journalFiles(runtime).flatMap((path) => {
      if (!this.tails.has(path)) this.tails.set(path, new Tail(path));
      return this.tails.get(path)!.read().split("\n");
    });
    return [...new Set(lines)].filter(Boolean).flatMap((line) => tryJson(line) as Change ?? []);
  }

  private rest(): void {
    clearInterval(this.timer);
    for (const tail of this.tails.values()) tail.close();
    this.tails.clear();
  }
}
