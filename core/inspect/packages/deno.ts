import { entriesAt, MANIFESTS, projectJson, textAt } from "../facts/project.ts";
import { askManager, type Ecosystem, outdatedMatching, packageRow } from "./ecosystem.ts";

/** A line of the table: package, current, update and latest. */
const UPDATE = /^│ (?<name>\S+) +│ (?<current>\d\S*) +│ \S+ +│ (?<latest>\S+) +│/gm;

export default {
  language: "Deno",
  inventory(scan) {
    const lock = projectJson(scan, "deno.lock");
    return entriesAt(projectJson(scan, ...MANIFESTS.Deno), "imports").map(([name, specifier]) => {
      const locked = textAt(lock, "specifiers", String(specifier))?.split("_")[0];
      return packageRow(name, locked ?? String(specifier));
    });
  },
  async outdated(scan) {
    return outdatedMatching((await askManager(scan, "Deno", "deno outdated")).stdout, UPDATE);
  },
} satisfies Ecosystem;
