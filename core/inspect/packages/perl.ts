import { projectText } from "../facts/project.ts";
import { askManager, type Ecosystem, outdatedMatching, packagesMatching } from "./ecosystem.ts";

const DISTRIBUTION = /^ {2}(?<name>\S+)-(?<version>v?\d\S*)$/gm;
const REQUIRED =
  /\brequires\s+["'](?!perl["'])(?<name>[\w:]+)["'](?:\s*(?:,|=>)\s*["']?(?<version>[^"';]+))?/g;
const UPDATE = /^(?<name>[\w:]+) +(?<current>v?\d\S*) +(?<latest>v?\d\S*)/gm;

export default {
  language: "Perl",
  inventory(scan) {
    const snapshot = packagesMatching(projectText(scan, "cpanfile.snapshot"), DISTRIBUTION);
    const cpanfile = projectText(scan, "cpanfile").replace(/#.*/g, "");
    return snapshot.length > 0 ? snapshot : packagesMatching(cpanfile, REQUIRED);
  },
  async outdated(scan) {
    const { stdout } = await askManager(scan, "Perl", "cpan-outdated --verbose");
    return outdatedMatching(stdout, UPDATE);
  },
} satisfies Ecosystem;
