// The runs on database servers that this process still has to see to their end.

const runs = new Set<Promise<unknown>>();

export function noteUnfinished<Value>(run: Promise<Value>): Promise<Value> {
  runs.add(run);
  return run.finally(() => runs.delete(run));
}

/** For a process about to exit: a server carries on with a query unless our cancel reaches it. */
export async function untilSqlRunsEnd(): Promise<void> {
  await Promise.allSettled(runs);
}
