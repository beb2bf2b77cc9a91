import { systemCode } from "../../../runtime/errors.ts";
import { isFolder } from "../../../runtime/files/read.ts";
import { tempFolder } from "../../../runtime/layers/home.ts";
import { fact, type Scan } from "../scan.ts";
import { outputOf } from "./host.ts";
import { project } from "./project.ts";

export interface Disk {
  mount: string;
  total: number;
  free: number;
}

/** Tries it, since modes say nothing of a read-only mount or a full disk. */
export async function whyUnwritable(folder: string): Promise<string | null> {
  if (!isFolder(folder)) return "does not exist";
  try {
    await Deno.remove(await Deno.makeTempFile({ dir: folder, prefix: ".dashboard-inspect-" }));
    return null;
  } catch (error) {
    return `is not writable (${systemCode(error) ?? "refused"})`;
  }
}

/** Through df, which can be stopped when a network mount hangs. No folders means all mounts. */
export async function disksOf(scan: Scan, folders: string[]): Promise<Disk[]> {
  const table = await outputOf(scan, "df", ["-Pk", ...folders]);
  const disks = [...table.matchAll(/ (\d+) +\d+ +(\d+) +\d+% +(.+)/g)]
    .map(([, total, free, mount]) => ({ mount, total: 1024 * +total, free: 1024 * +free }));
  return [...new Map(disks.map((disk) => [disk.mount, disk])).values()];
}

/** The disks that installs and builds write to. */
export const workDisks = fact((scan) => {
  const { home, cwd } = scan.runtime;
  return disksOf(scan, [project(scan).root ?? cwd, home, tempFolder(scan.env)].filter(isFolder));
});

const GIB = 2 ** 30;

/** A twentieth of a large disk is still plenty, and a small one never had a gibibyte to spare. */
export function isNearlyFull({ total, free }: Disk): boolean {
  return free < Math.min(total / 20, 10 * GIB) || free < Math.min(total / 2, GIB);
}
