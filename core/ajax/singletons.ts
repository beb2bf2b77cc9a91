export const STOP_PATH = "/ajax/singleton/stop";

/** Ensures that at most one handler runs per singleton name. */
export class Singletons {
  private readonly running = new Map<string, { end(): void; done: Promise<void> }>();

  /** Resolves once the handler of that name, if there is one, has ended. */
  async end(name: string): Promise<void> {
    const holder = this.running.get(name);
    holder?.end();
    await holder?.done;
  }

  /** Runs `work` once the previous handler has ended. The next one calls `end` to stop it. */
  async run(name: string, end: () => void, work: () => Promise<void>): Promise<void> {
    const done = this.end(name).then(work);
    const holder = { end, done: done.catch(() => {}) };
    this.running.set(name, holder);
    try {
      await done;
    } finally {
      if (this.running.get(name) === holder) this.running.delete(name);
    }
  }
}
