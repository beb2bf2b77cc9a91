// The versions of tools. One that starts an interpreter to tell its version takes longer than the
// rest of a scan, so the files that it was installed with are read first.
import { listFolder, realPath } from "../../../runtime/files.ts";
import { ancestors, basename, dirname, join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { readStoredJson } from "../../../runtime/store.ts";
import type { Scan } from "../scan.ts";
import { textAt } from "./project.ts";
import { distributionsIn, interpreter, sitesUnder } from "./python.ts";
import { askVersion, type Tool } from "./tool.ts";

type FromFiles = (
  scan: Scan,
  name: string,
  file: string,
) => Promise<string | undefined> | string | undefined;

const fromNodePackage: FromFiles = (_scan, name, file) => {
  const folder = ancestors(dirname(file)).slice(0, 2).find((above) => basename(above) === name);
  return folder && textAt(readStoredJson(join(folder, "package.json")), "version");
};

const fromPythonPackage: FromFiles = async (scan, name, file) => {
  const isShim = basename(dirname(file)) === "shims";
  const sites = isShim ? (await interpreter(scan))?.sites : sitesUnder(dirname(dirname(file)));
  const copies = sites?.flatMap(distributionsIn).filter((found) => found.name === name) ?? [];
  return copies.length === 1 ? copies[0].version : undefined;
};

const fromJar: FromFiles = (_scan, _name, file) => {
  const jars = listFolder(join(dirname(dirname(file)), "lib")).join("\n");
  return /^(?:maven-core|gradle-launcher)-([\d.]+)\.jar$/m.exec(jars)?.[1];
};

const READERS: [RegExp, FromFiles][] = [
  [/^(npm|pnpm|yarn)$/, fromNodePackage],
  [/^(pip|pipx|pipenv|poetry|hatch|pdm|conda|meson)$/, fromPythonPackage],
  [/^(mvn|gradle)$/, fromJar],
];

export async function findTool(scan: Scan, name: string): Promise<Tool | null> {
  const path = findProgram(name, scan.env);
  if (!path) return null;
  const read = READERS.find(([names]) => names.test(name))?.[1];
  try {
    const version = await read?.(scan, name, realPath(path));
    return version ? { path, version } : await askVersion(scan, path);
  } catch {
    return await askVersion(scan, path);
  }
}
