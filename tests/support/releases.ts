// Moving what a release has stored between a home and `fixtures/releases`. Run as a script, this
// writes the folder of the current version.
import { createHash } from "node:crypto";
import { VERSION } from "../../runtime/executable/version.ts";
import { exists, isExecutable } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { populateHome } from "./full-home.ts";
import { FIXTURES, Home } from "./home.ts";

export const RELEASES = join(FIXTURES, "releases");

/** Git cannot hold another repository, and a lock file means nothing without its holder. */
const LEFT_OUT = /(^|\/)(\.git\/|\.service-|service\/|\.active$)/;

// Worked out here and not by the source, since where state is found is part of what must last.
const md5 = (text: string) => createHash("md5").update(text).digest("hex");

function foldersOf(home: Home) {
  const state = join(home.env.TMPDIR, "tester/developer-dashboard/state", md5(home.layer));
  return Object.entries({ layer: home.layer, state });
}

/** What stands in a fixture for whatever depends on the place of the home. */
function placeholders(home: Home) {
  return Object.entries({
    "@HOME@": home.path,
    "@HOME-MD5@": md5(home.path),
    "@TMPDIR@": home.env.TMPDIR,
  });
}

function copyTree(from: string, to: string, replacements: string[][]): void {
  const replaced = (text: string) =>
    replacements.reduce((result, [old, next]) => result.replaceAll(old, next), text);
  for (const file of filesBelow(from).filter((name) => !LEFT_OUT.test(name))) {
    const source = join(from, file);
    const options = { executable: isExecutable(source), volatile: true };
    writeFile(join(to, replaced(file)), replaced(Deno.readTextFileSync(source)), options);
  }
}

export function unpackRelease(version: string, home: Home): void {
  for (const [name, folder] of foldersOf(home)) {
    copyTree(join(RELEASES, version, name), folder, placeholders(home));
  }
}

async function captureRelease(): Promise<void> {
  const target = join(RELEASES, VERSION);
  if (exists(target)) throw new Error(`${target} exists, and a release's folder never changes.`);
  await using home = new Home();
  await populateHome(home);
  await home.output(["stop"]);
  const replacements = placeholders(home).map((pair) => pair.toReversed());
  for (const [name, folder] of foldersOf(home)) copyTree(folder, join(target, name), replacements);
  const lasting = home.at(`.local/state/developer-dashboard/layers/${md5(home.layer)}`);
  copyTree(lasting, join(target, "state"), replacements);
}

if (import.meta.main) await captureRelease();
