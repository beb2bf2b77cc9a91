// Python's environments, and the packages in them as their folders' names tell.
import { isFile, listFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import type { Scan } from "../scan.ts";
import { project } from "./project.ts";

export function activeEnvironment({ env }: Scan): string | null {
  return env.VIRTUAL_ENV || env.CONDA_PREFIX || null;
}

export function projectEnvironment(scan: Scan): string | null {
  return project(scan).folders
    .flatMap((folder) => [".venv", "venv", "env"].map((name) => join(folder, name)))
    .find((folder) => isFile(join(folder, "pyvenv.cfg"))) ?? null;
}

/** The name under which a package is the same however it is spelt. */
export function canonicalName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

export function distributionsIn(site: string) {
  return listFolder(site).flatMap((entry) => {
    const [, name, version] = /^(.+?)-(\d[^-]*).*\.(?:dist|egg)-info$/.exec(entry) ?? [];
    return name ? [{ name: canonicalName(name), version, site, folder: join(site, entry) }] : [];
  });
}

/** Where an installation or environment at `prefix` keeps its packages. */
export function sitesUnder(prefix: string): string[] {
  const pythons = listFolder(join(prefix, "lib")).filter((name) => name.startsWith("python"));
  return [...pythons.map((name) => join("lib", name)), "Lib"]
    .flatMap((lib) => ["site-packages", "dist-packages"].map((name) => join(prefix, lib, name)));
}
