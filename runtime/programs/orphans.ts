// The service records each program that it starts, so that they can be ended after it was killed.
import { exists, listFolder, readBytesOrNull, statOrNull } from "../files/read.ts";
import { appendFile, remove } from "../files/store.ts";
import { join } from "../path.ts";
import {
  serviceFiles,
  stateFolderPath,
  stateFolders,
  writableStateFolder,
} from "../state/folders.ts";
import type { Runtime } from "../types.ts";
import { endProcess, type Supervisor } from "./children.ts";
import { familyOf, type ProcessRow, readProcessTable, signalTargets } from "./tree.ts";

export type Thread = "main" | "scheduler";

/** A child is recorded after it starts, late on a busy machine, and `ps` rounds to seconds. */
const EARLIER_BY_MS = 30_000;
const LATER_BY_MS = 1000;

function registryFolder(runtime: Runtime, thread: Thread): string {
  return join(serviceFiles(stateFolderPath(runtime)).children, thread);
}

/** One file for each running child: named by its signal target, holding its start time. */
export class ChildPidRegistry implements Supervisor {
  private readonly running = new Map<number, number>();

  constructor(private readonly runtime: Runtime, private readonly thread: Thread) {}

  started(target: number): void {
    this.running.set(target, Date.now());
    this.write(target);
  }

  ended(target: number): void {
    this.running.delete(target);
    this.attempt(() => remove(this.fileOf(target)));
  }

  /** Restores the records if the state was deleted, and marks each child as seen just now. */
  restore(): void {
    for (const target of this.running.keys()) {
      if (!exists(this.fileOf(target))) this.write(target);
      else this.attempt(() => Deno.utimeSync(this.fileOf(target), new Date(), new Date()));
    }
  }

  private fileOf(target: number): string {
    return join(registryFolder(this.runtime, this.thread), String(target));
  }

  private write(target: number): void {
    this.attempt(() => {
      writableStateFolder(this.runtime);
      appendFile(this.fileOf(target), String(this.running.get(target)));
    });
  }

  private attempt(change: () => void): void {
    try {
      change();
    } catch {
      // The child runs whether or not the disk has room to record it.
    }
  }
}

/** A pid can be reused by another process, so only the start time shows that it is ours. */
function isStillOurs(target: number, file: string, processes: ProcessRow[]): boolean {
  const notedAt = timeNotedIn(file);
  const leader = processes.find(({ pid }) => pid === Math.abs(target));
  const candidates = leader ? [leader] : processes.filter(({ group }) => group === -target);
  // Whatever joined the group while the service still saw it running is ours too.
  const seenAt = leader ? notedAt : Math.max(notedAt, Number(statOrNull(file)?.mtime ?? 0));
  return candidates.some(({ startedAt }) =>
    startedAt >= notedAt - EARLIER_BY_MS && startedAt <= seenAt + LATER_BY_MS
  );
}

/** A record is empty if the disk was full, or the service was killed while writing it. */
function timeNotedIn(file: string): number {
  const text = new TextDecoder().decode(readBytesOrNull(file) ?? undefined);
  return Number(text || statOrNull(file)?.mtime?.getTime());
}

/** Ends what these threads of a service left running. Call it only once they are gone. */
export async function endOrphans(runtime: Runtime, threads: Thread[] = ["main", "scheduler"]) {
  // Refuses records that another user could have written.
  stateFolders(runtime);
  const notes = threads.map((thread) => registryFolder(runtime, thread)).flatMap((folder) =>
    listFolder(folder).map((name) => ({ file: join(folder, name), target: Number(name) }))
  );
  if (notes.length === 0) return;
  const table = await readProcessTable();
  const ours = notes.filter(({ file, target }) =>
    Math.abs(target) > 1 && isStillOurs(target, file, table)
  ).map(({ target }) => target);
  const roots = table.filter(({ pid, group }) => ours.includes(pid) || ours.includes(-group));
  const targets = signalTargets(table, familyOf(table, roots));
  await Promise.all(targets.map((target) => endProcess(target)));
  for (const { file } of notes) remove(file);
}
