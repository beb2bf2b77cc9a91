// Which programs a skill's manifests call for, in order. All are read before any runs.
import { isFile, listFolder } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import { npm } from "./npm.ts";
import type { Planner, Step, Target } from "./step.ts";
import { apk, apt, brew, dnf, winget } from "./system.ts";

const pip: Planner = ({ root, runtime }, manifest) => {
  const python = findProgram("python", runtime.env) ? "python" : "python3";
  const install = ["install", "--user", "--requirement", join(root, manifest)];
  return [{ manifest, command: [python, "-m", "pip", ...install] }];
};

function cpanm(baseOf: (target: Target) => string): Planner {
  return (target, manifest) => {
    const into = ["-L", join(baseOf(target), "perl5")];
    const from = ["--cpanfile", join(target.root, manifest), "--installdeps", "."];
    return [{ manifest, command: ["cpanm", "--notest", ...into, ...from] }];
  };
}

const make: Planner = ({ files, skipsTests }, manifest) => {
  const rules = (readLossyText(join(files, manifest)) ?? "").matchAll(
    /^([^\s#:=][^#:=\n]*):(?!:*=)/gm,
  );
  const goals = [...rules].flatMap((rule) => rule[1].split(/\s+/));
  const ifDefined = (...names: string[]) =>
    names.filter((name) => goals.includes(name)).slice(0, 1);
  const later = [...skipsTests ? [] : ifDefined("test", "tests"), "install", ...ifDefined("clean")];
  return [["make"], ...later.map((goal) => ["make", goal])].map((command) => ({
    manifest,
    command,
  }));
};

const docker: Planner = ({ name, root }, manifest) => {
  const command = ["docker", "build", "-t", name.toLowerCase(), "-f", join(root, manifest), root];
  return [{ manifest, command }];
};

const PLANNERS: Record<string, Planner> = {
  "aptfile": apt,
  "apkfile": apk,
  "dnfile": dnf,
  "wingetfile": winget,
  "brewfile": brew,
  "package.json": npm,
  "requirements.txt": pip,
  "cpanfile": cpanm(({ runtime }) => runtime.home),
  "cpanfile.local": cpanm(({ root }) => root),
  "Makefile": make,
  "dockerfile": docker,
};

export async function planSteps(target: Target): Promise<Step[]> {
  // By listed name, so that a `Dockerfile` is not taken for `dockerfile` where case is ignored.
  const present = listFolder(target.files).filter((name) => isFile(join(target.files, name)));
  const steps: Step[] = [];
  for (const [manifest, planner] of Object.entries(PLANNERS)) {
    if (present.includes(manifest)) steps.push(...await planner(target, manifest));
  }
  return steps;
}
