import { dig, projectToml, textAt } from "../facts/project.ts";
import { askManager, type Ecosystem, outdatedMatching, packageRow } from "./ecosystem.ts";

const UPDATE =
  /^\s*(?:Updating|Unchanged) (?<name>\S+) v(?<current>\S+) (?:-> |\(\w+: )v(?<latest>[^\s),]+)/gm;

export default {
  language: "Rust",
  inventory(scan) {
    const crates = [dig(projectToml(scan, "Cargo.lock"), "package") ?? []].flat();
    return crates.map((crate) =>
      packageRow(textAt(crate, "name") ?? "?", textAt(crate, "version"))
    );
  },
  async outdated(scan) {
    const { stderr } = await askManager(scan, "Rust", "cargo update --dry-run --verbose");
    return outdatedMatching(stderr, UPDATE);
  },
} satisfies Ecosystem;
