// At most one handler of each singleton name runs in a service.
export const STOP_PATH = "/ajax/singleton/stop";

const running = new Map<string, { end(): void; done: Promise<void> }>();

/** Resolves once the handler of that name, if there is one, has gone. */
export async function endSingleton(name: string): Promise<void> {
  const holder = running.get(name);
  holder?.end();
  await holder?.done;
}

/** Runs `work` once its predecessor has gone. A successor calls `end`, and waits in its turn. */
export async function asSingleton(name: string, end: () => void, work: () => Promise<void>) {
  const done = endSingleton(name).then(work);
  const holder = { end, done: done.catch(() => {}) };
  running.set(name, holder);
  try {
    await done;
  } finally {
    if (running.get(name) === holder) running.delete(name);
  }
}
