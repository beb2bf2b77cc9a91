// Packages of the operating system. Each manifest applies only to its own family of systems.
import { join } from "../../runtime/path.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { readList } from "../source.ts";
import { checkPackage, type Host, type Planner, type Target } from "./step.ts";

interface LinuxManager {
  family: Host["family"];
  install: string[];
  /** Succeeds for a package that is present, printing `answer` if there is one. */
  query: string[];
  answer?: string;
}

function packagesFor(family: Host["family"], target: Target, manifest: string): string[] {
  if (target.host.family !== family) return [];
  const items = new Set(readList(join(target.files, manifest)));
  return [...items].map((item) => checkPackage(item, target, manifest));
}

async function isPresent({ query, answer = "" }: LinuxManager, item: string, target: Target) {
  const program = { argv: [...query, item], cwd: target.scratch, env: target.runtime.env };
  const result = await runProgram(program).catch(() => null);
  return result?.code === 0 && result.stdout.includes(answer);
}

/** Asks only for what is missing, so that a reinstall needs no password. */
function linuxPlanner(manager: LinuxManager): Planner {
  return async (target, manifest) => {
    const missing: string[] = [];
    for (const item of packagesFor(manager.family, target, manifest)) {
      if (!await isPresent(manager, item, target)) missing.push(item);
    }
    const command = [...target.host.isRoot ? [] : ["sudo"], ...manager.install, ...missing];
    return missing.length === 0 ? [] : [{ manifest, command }];
  };
}

export const apt = linuxPlanner({
  family: "debian",
  install: ["apt-get", "install", "-y"],
  query: ["dpkg-query", "-W", "--showformat=${Status}", "--"],
  answer: "install ok installed",
});

export const apk = linuxPlanner({
  family: "alpine",
  install: ["apk", "add", "--no-cache"],
  query: ["apk", "info", "-e"],
});

export const dnf = linuxPlanner({
  family: "fedora",
  install: ["dnf", "install", "-y"],
  query: ["rpm", "-q", "--quiet"],
});

export const winget: Planner = (target, manifest) =>
  packagesFor("windows", target, manifest).map((item) => {
    return { manifest, command: ["winget", "install", "--id", item, "--exact"] };
  });

export const brew: Planner = (target, manifest) => {
  const items = packagesFor("darwin", target, manifest);
  return items.length === 0 ? [] : [{ manifest, command: ["brew", "install", ...items] }];
};
