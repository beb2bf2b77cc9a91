import { dig, entriesAt } from "../../../runtime/json.ts";
import {
  MANIFESTS,
  projectJson,
  projectText,
  projectToml,
  textAt,
  usesLanguage,
} from "../facts/project.ts";
import type { Scan } from "../scan.ts";
import {
  askManager,
  type Ecosystem,
  outdatedMatching,
  packageRow,
  packagesMatching,
} from "./ecosystem.ts";
import java from "./java.ts";
import node from "./node.ts";
import python from "./python.ts";

/** A line of the table: package, current, update and latest. */
const DENO_UPDATE = /^│ (?<name>\S+) +│ (?<current>\d\S*) +│ \S+ +│ (?<latest>\S+) +│/gm;

const deno: Ecosystem = {
  language: "Deno",
  inventory(scan) {
    const lock = projectJson(scan, "deno.lock");
    return entriesAt(projectJson(scan, ...MANIFESTS.Deno), "imports").map(([name, specifier]) => {
      const locked = textAt(lock, "specifiers", String(specifier))?.split("_")[0];
      return packageRow(name, locked ?? String(specifier));
    });
  },
  async outdated(scan) {
    return outdatedMatching((await askManager(scan, "Deno", "deno outdated")).stdout, DENO_UPDATE);
  },
};

const OTHER_BLOCKS = /^(?:exclude|replace|retract)\s*\([^)]*\)/gm;
const MODULE = /^\s*(?:require\s+)?(?<name>[\w-]+\.\S+)[ \t]+(?<version>v\d\S*)/gm;
const GO_UPDATE = /^(?<name>\S+) (?<current>v\S+) \[(?<latest>v\S+)\]/gm;

const go: Ecosystem = {
  language: "Go",
  inventory: (scan) =>
    packagesMatching(projectText(scan, "go.mod").replace(OTHER_BLOCKS, ""), MODULE),
  async outdated(scan) {
    const { stdout } = await askManager(scan, "Go", "go list -mod=readonly -m -u all");
    return outdatedMatching(stdout, GO_UPDATE);
  },
};

const RUST_UPDATE =
  /^\s*(?:Updating|Unchanged) (?<name>\S+) v(?<current>\S+) (?:-> |\(\w+: )v(?<latest>[^\s),]+)/gm;

const rust: Ecosystem = {
  language: "Rust",
  inventory(scan) {
    const crates = [dig(projectToml(scan, "Cargo.lock"), "package") ?? []].flat();
    return crates.map((crate) =>
      packageRow(textAt(crate, "name") ?? "?", textAt(crate, "version"))
    );
  },
  async outdated(scan) {
    const { stderr } = await askManager(scan, "Rust", "cargo update --dry-run --verbose");
    return outdatedMatching(stderr, RUST_UPDATE);
  },
};

const DISTRIBUTION = /^ {2}(?<name>\S+)-(?<version>v?\d\S*)$/gm;
const REQUIRED =
  /\brequires\s+["'](?!perl["'])(?<name>[\w:]+)["'](?:\s*(?:,|=>)\s*["']?(?<version>[^"';]+))?/g;
const PERL_UPDATE = /^(?<name>[\w:]+) +(?<current>v?\d\S*) +(?<latest>v?\d\S*)/gm;

const perl: Ecosystem = {
  language: "Perl",
  inventory(scan) {
    const snapshot = packagesMatching(projectText(scan, "cpanfile.snapshot"), DISTRIBUTION);
    const cpanfile = projectText(scan, "cpanfile").replace(/#.*/g, "");
    return snapshot.length > 0 ? snapshot : packagesMatching(cpanfile, REQUIRED);
  },
  async outdated(scan) {
    const { stdout } = await askManager(scan, "Perl", "cpan-outdated --verbose");
    return outdatedMatching(stdout, PERL_UPDATE);
  },
};

export const ECOSYSTEMS: Ecosystem[] = [python, node, deno, go, rust, java, perl];

export function usedEcosystems(scan: Scan): Ecosystem[] {
  return ECOSYSTEMS.filter(({ language }) => usesLanguage(scan, language));
}
