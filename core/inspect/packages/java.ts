import { UserError } from "../../../runtime/errors.ts";
import { projectFile, projectText } from "../facts/project.ts";
import {
  askManager,
  type Ecosystem,
  outdatedMatching,
  packageRow,
  packagesMatching,
} from "./ecosystem.ts";

const COORDINATES = /["'](?<name>[\w.-]+:[\w.-]+):(?<version>[^"'\s]+)["']/g;
/** Maven breaks the line after a long name. */
const UPDATE = /(?<name>[\w.-]+:[\w.-]+) \.+\s+(?:\[INFO\]\s+)?(?<current>\S+) -> (?<latest>\S+)/g;

function textOf(xml: string, tag: string): string | undefined {
  return xml.split(`<${tag}>`)[1]?.split("<")[0].trim();
}

function mavenRows(source: string) {
  const pom = source.replace(/<!--[^]*?-->/g, "");
  return [...pom.matchAll(/<dependency>[^]*?<\/dependency>/g)].map(([entry]) => {
    const version = textOf(entry, "version")
      ?.replace(/\$\{(.+?)\}/g, (written, property) => textOf(pom, property) ?? written);
    return packageRow(`${textOf(entry, "groupId")}:${textOf(entry, "artifactId")}`, version);
  });
}

export default {
  language: "Java",
  inventory: (scan) => [
    ...mavenRows(projectText(scan, "pom.xml")),
    ...packagesMatching(projectText(scan, "build.gradle", "build.gradle.kts"), COORDINATES),
  ],
  async outdated(scan) {
    if (!projectFile(scan, "pom.xml")) throw new UserError("Gradle cannot list updates unaided.");
    const command = "mvn --batch-mode versions:display-dependency-updates";
    return outdatedMatching((await askManager(scan, "Java", command)).stdout, UPDATE);
  },
} satisfies Ecosystem;
