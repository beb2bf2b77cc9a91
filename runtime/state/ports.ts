// The ports of a checkout's dev processes. They are remembered, so that bookmarks and cookies stay
// valid, and so that env files can refer to them.
import { isFolder } from "../files/read.ts";
import { readStoredJson, remove, writeJson } from "../files/store.ts";
import { findCheckout } from "../git/checkout.ts";
import { isObject } from "../json.ts";
import { userStateFolder } from "../layers/home.ts";
import { ancestors, isInside, join, relative } from "../path.ts";
import type { Env, Runtime } from "../types.ts";
import { checkoutFolder, checkoutOf, knownCheckouts, writableCheckoutFolder } from "./checkouts.ts";

export interface ProcessPort {
  name: string;
  /** The free port that we chose for it. Null while it has only had a fixed one. */
  chosen: number | null;
  /** Where it is reached: the port that it was given, or the one that it took instead. */
  port: number;
}

interface StoredPort extends ProcessPort {
  /** The folder that declares the process, from the checkout's root. */
  folder: string;
}

const FILE = "ports.json";

function portsIn(runtime: Runtime, checkout: string): StoredPort[] {
  const stored = readStoredJson(join(checkoutFolder(runtime, checkout), FILE));
  if (!Array.isArray(stored)) return [];
  return stored.filter((it) =>
    typeof it?.name === "string" && typeof it.folder === "string" && Number.isInteger(it.port)
  );
}

/** `DB_PORT` for `db`. */
export function portVariable(name: string): string {
  return `${name.toUpperCase().replace(/\W/g, "_")}_PORT`;
}

/** The files that `portVariables` may read, for a shell that watches them. */
export function portFiles(runtime: Runtime): string[] {
  const checkout = findCheckout(runtime.cwd);
  const roots = checkout ? [checkout] : ancestors(runtime.cwd);
  return roots.map((root) => join(checkoutFolder(runtime, root), FILE));
}

/** `NAME_PORT` for each process that has had a port in the project around `folder`. */
export function portVariables(runtime: Runtime, folder = runtime.cwd): Env {
  const checkout = findCheckout(folder);
  // Outside git a project is any folder, and a home that is under git holds many.
  const isOneProject = checkout !== null && !isInside(checkout, runtime.home);
  const ports = (checkout ? [checkout] : ancestors(folder).toReversed()).flatMap((root) =>
    portsIn(runtime, root).map((it) => ({ ...it, folder: join(root, it.folder) }))
  );
  const around = ports.filter((it) => isInside(it.folder, folder))
    .sort((a, b) => a.folder.length - b.folder.length);
  const nearestLast = isOneProject ? [...ports, ...around] : around;
  return Object.fromEntries(nearestLast.map(({ name, port }) => [portVariable(name), `${port}`]));
}

/** `project` is the folder that declares the processes. */
export function readProcessPorts(runtime: Runtime, project: string): ProcessPort[] {
  const checkout = checkoutOf(project);
  return portsIn(runtime, checkout).filter(({ folder }) => folder === relative(checkout, project));
}

/** Replaces those of `project`. The file is touched only if they differ. */
export function writeProcessPorts(runtime: Runtime, project: string, ports: ProcessPort[]): void {
  const checkout = checkoutOf(project);
  const folder = relative(checkout, project);
  const before = portsIn(runtime, checkout);
  const after = [
    ...before.filter((it) => it.folder !== folder),
    ...ports.map(({ name, chosen, port }) => ({ folder, name, chosen, port })),
  ];
  const text = (list: StoredPort[]) =>
    list.map((it) => [it.folder, it.name, it.chosen, it.port].join()).sort().join();
  if (text(after) === text(before)) return;
  writeJson(join(writableCheckoutFolder(runtime, checkout), FILE), after, { volatile: true });
}

/** The ports that belong to some process of some checkout, whether it is up or not. */
export function allChosenPorts(runtime: Runtime): Set<number> {
  const ports = knownCheckouts(runtime).flatMap((checkout) => portsIn(runtime, checkout));
  return new Set(ports.flatMap(({ chosen }) => chosen ?? []));
}

/** Release 5.1 kept the ports of all projects in one file, as `{"FOLDER:NAME": PORT}`. */
export function migrateProcessPorts(runtime: Runtime): void {
  const file = join(userStateFolder(runtime.callerEnv), "process-ports.json");
  const stored = readStoredJson(file);
  if (!isObject(stored)) return;
  for (const [key, port] of Object.entries(stored)) {
    const [, project, name] = /^(.+):(.+)$/s.exec(key) ?? [];
    if (typeof port !== "number" || !project || !isFolder(project)) continue;
    const known = readProcessPorts(runtime, project);
    if (known.some((it) => it.name === name)) continue;
    writeProcessPorts(runtime, project, [...known, { name, chosen: port, port }]);
  }
  remove(file);
}
