// Moving what a release has stored between a home and `fixtures/releases`. Run as a script, this
// writes the folder of the current version.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { VERSION } from "../../runtime/executable/version.ts";
import { exists, isExecutable } from "../../runtime/files/read.ts";
import { readStoredJson, writeFile, writeJson } from "../../runtime/files/store.ts";
import { walkTree } from "../../runtime/files/walk.ts";
import { join, relative } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { populateHome } from "./full-home.ts";
import { FIXTURES, Home } from "./home.ts";

export const RELEASES = join(FIXTURES, "releases");
const HASHED_PATHS = "hashed-paths.json";

/** Git cannot hold another repository, and a lock file means nothing without its holder. */
const LEFT_OUT = /(^|\/)(\.git\/|\.service-|service\/|\.active$)/;

// Worked out here and not by the source, since where state is found is part of what must last.
const md5 = (text: string) => createHash("md5").update(text).digest("hex");

/** Where releases up to 5.1 kept a layer's state. */
export function earlierStateFolder(home: Home, layer = home.layer): string {
  return join(home.env.TMPDIR, "tester/developer-dashboard/state", md5(layer));
}

function foldersOf(home: Home) {
  const state = earlierStateFolder(home);
  const lasting = home.at(".local/state/developer-dashboard");
  return Object.entries({ layer: home.layer, state, lasting });
}

function storedFolders(home: Home) {
  return foldersOf(home).filter(([, folder]) => exists(folder));
}

/** What stands in a fixture for whatever depends on the place of the home. */
function placeholders(home: Home, hashedPaths: string[]) {
  return Object.entries({
    "@HOME@": home.path,
    "@HOME-MD5@": md5(home.path),
    "@TMPDIR@": home.env.TMPDIR,
    ...Object.fromEntries(hashedPaths.map((path, n) => [`@MD5-${n}@`, md5(home.at(path))])),
  });
}

/** The paths, from the home, whose hashes name folders: layers, projects and versioned files. */
function findHashedPaths(home: Home): string[] {
  const names = storedFolders(home).flatMap(([, folder]) => filesBelow(folder)).join();
  const versioned = filesBelow(home.path).filter((file) => /versions\/\w+\/path$/.test(file))
    .map((label) => relative(home.path, home.read(label)));
  const paths = new Set([...walkTree(home.path).map((found) => found.relative), ...versioned]);
  return [...paths].filter((path) => names.includes(md5(home.at(path)))).sort();
}

function copyTree(from: string, to: string, replacements: string[][]): void {
  const replaced = (text: string) =>
    replacements.reduce((result, [old, next]) => result.replaceAll(old, next), text);
  for (const file of filesBelow(from).filter((name) => !LEFT_OUT.test(name))) {
    const source = join(from, file);
    const options = { executable: isExecutable(source), volatile: true };
    // One character for each byte, since the times of a log are not text.
    const content = replaced(Buffer.from(Deno.readFileSync(source)).toString("latin1"));
    writeFile(join(to, replaced(file)), Buffer.from(content, "latin1"), options);
  }
}

export function unpackRelease(version: string, home: Home): void {
  const release = join(RELEASES, version);
  const hashedPaths = readStoredJson(join(release, HASHED_PATHS)) as string[] | null;
  for (const [name, folder] of foldersOf(home)) {
    if (!exists(join(release, name))) continue;
    copyTree(join(release, name), folder, placeholders(home, hashedPaths ?? []));
  }
}

async function captureRelease(): Promise<void> {
  const target = join(RELEASES, VERSION);
  if (exists(target)) throw new Error(`${target} exists, and a release's folder never changes.`);
  await using home = new Home();
  await populateHome(home);
  await home.output(["stop"]);
  const hashedPaths = findHashedPaths(home);
  writeJson(join(target, HASHED_PATHS), hashedPaths);
  const replacements = placeholders(home, hashedPaths).map((pair) => pair.toReversed());
  for (const [name, folder] of storedFolders(home)) {
    copyTree(folder, join(target, name), replacements);
  }
}

if (import.meta.main) await captureRelease();
