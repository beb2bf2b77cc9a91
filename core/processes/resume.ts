// What was up when the service last ended, for `up --resume`.
import { isFolder } from "../../runtime/files/read.ts";
import { readStoredJson, remove, writeJson } from "../../runtime/files/store.ts";
import { join, relative } from "../../runtime/path.ts";
import {
  checkoutFolder,
  checkoutOf,
  knownCheckouts,
  writableCheckoutFolder,
} from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { isActive, listProcesses } from "./state.ts";

interface Remembered {
  /** From the checkout's root. */
  folder: string;
  name: string;
  /** When the first process was started after the `stop` or reboot before. */
  session: number;
}

const FILE = "up.json";

function read(runtime: Runtime, checkout: string): Remembered[] {
  const stored = readStoredJson(join(checkoutFolder(runtime, checkout), FILE));
  if (!Array.isArray(stored)) return [];
  return stored.filter((it) => typeof it?.folder === "string" && typeof it.name === "string");
}

function write(runtime: Runtime, checkout: string, list: Remembered[]): void {
  if (list.length === 0) remove(join(checkoutFolder(runtime, checkout), FILE));
  else writeJson(join(writableCheckoutFolder(runtime, checkout), FILE), list, { volatile: true });
}

function readAll(runtime: Runtime) {
  return knownCheckouts(runtime).flatMap((checkout) =>
    read(runtime, checkout).map((it) => ({ ...it, checkout, project: join(checkout, it.folder) }))
  );
}

/** Forgets all but the last session, and names a new one. */
export function beginSession(runtime: Runtime): number {
  const all = readAll(runtime);
  const last = Math.max(0, ...all.map(({ session }) => session));
  for (const { checkout } of all.filter(({ session }) => session !== last)) {
    write(runtime, checkout, read(runtime, checkout).filter(({ session }) => session === last));
  }
  return Math.max(Date.now(), last + 1);
}

/** With no `session`, the names are forgotten. */
export function remember(runtime: Runtime, project: string, names: string[], session?: number) {
  const checkout = checkoutOf(project);
  const folder = relative(checkout, project);
  const others = read(runtime, checkout)
    .filter((it) => it.folder !== folder || !names.includes(it.name));
  const added = session === undefined ? [] : names.map((name) => ({ folder, name, session }));
  write(runtime, checkout, [...others, ...added]);
}

/** By project folder, the names that were up before the last `stop` or reboot, and are not now. */
export function processesToResume(runtime: Runtime): Map<string, string[]> {
  const all = readAll(runtime);
  const up = listProcesses(runtime).filter(isActive);
  // While a session lasts, only the one before it is stored too.
  const since = up.length > 0 ? 0 : Math.max(...all.map(({ session }) => session));
  const wanted = all.filter(({ session, project, name }) =>
    session >= since && isFolder(project) &&
    !up.some((it) => it.project === project && it.name === name)
  );
  return new Map(
    Map.groupBy(wanted, ({ project }) => project).entries()
      .map(([project, list]) => [project, list.map(({ name }) => name).sort()]),
  );
}
