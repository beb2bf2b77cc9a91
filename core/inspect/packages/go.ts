import { projectText } from "../facts/project.ts";
import { askManager, type Ecosystem, outdatedMatching, packagesMatching } from "./ecosystem.ts";

const OTHER_BLOCKS = /^(?:exclude|replace|retract)\s*\([^)]*\)/gm;
const MODULE = /^\s*(?:require\s+)?(?<name>[\w-]+\.\S+)[ \t]+(?<version>v\d\S*)/gm;
const UPDATE = /^(?<name>\S+) (?<current>v\S+) \[(?<latest>v\S+)\]/gm;

export default {
  language: "Go",
  inventory: (scan) =>
    packagesMatching(projectText(scan, "go.mod").replace(OTHER_BLOCKS, ""), MODULE),
  async outdated(scan) {
    const { stdout } = await askManager(scan, "Go", "go list -mod=readonly -m -u all");
    return outdatedMatching(stdout, UPDATE);
  },
} satisfies Ecosystem;
