import type { Result } from "../../envcheck/mod.ts";
import { envResults } from "../facts/env-schema.ts";
import { activeLanguage } from "../facts/languages.ts";
import { managerConflicts } from "../facts/managers.ts";
import { type Requirement, requirements } from "../facts/requirements.ts";
import { usedEcosystems } from "../packages/ecosystems.ts";
import type { Scan } from "../scan.ts";
import type { Insight } from "../section.ts";

async function whyUnmet(scan: Scan, { language, file, wanted, isMetBy }: Requirement) {
  const tool = await activeLanguage(scan, language);
  const wish = `${file} wants ${language} ${wanted}`;
  if (!tool) return [`${wish}, and there is none on PATH`];
  if (tool.problem) return [`${wish}, but ${tool.problem}`];
  return !tool.version || isMetBy(tool.version)
    ? []
    : [`${wish}, but ${tool.path} is ${tool.version}`];
}

function unmet(kind: Requirement["kind"]) {
  return async (scan: Scan) => {
    const wishes = requirements(scan).found.filter((wish) => wish.kind === kind);
    return (await Promise.all(wishes.map((wish) => whyUnmet(scan, wish)))).flat();
  };
}

function schemaResults(...statuses: Result["status"][]) {
  return async (scan: Scan) =>
    (await envResults(scan)).filter(({ status }) => statuses.includes(status))
      // After a secret's name, a colon would make the message look like its value.
      .map(({ name, message }) => `${name} — ${message}`);
}

async function lockMismatches(scan: Scan): Promise<string[]> {
  const found = usedEcosystems(scan).map((ecosystem) => ecosystem.mismatches?.(scan) ?? []);
  return (await Promise.all(found)).flat();
}

export const projectInsights: Insight[] = [
  {
    id: "version-constraint",
    severity: "fail",
    title: "A runtime does not satisfy the project's constraint",
    fix: "Install a version in that range, and put it first on PATH.",
    evidence: unmet("manifest"),
  },
  {
    id: "version-file",
    severity: "fail",
    title: "A runtime differs from the project's version file",
    fix: "Switch to that version with your version manager, such as nvm use or mise install.",
    evidence: unmet("version file"),
  },
  {
    id: "lockfile-mismatch",
    severity: "warn",
    title: "The installed packages differ from those that the project lists",
    fix: "Install them again, such as with npm ci or pip install -r requirements.txt.",
    evidence: lockMismatches,
  },
  {
    id: "package-manager",
    severity: "warn",
    title: "The project expects another package manager",
    fix: "Remove what the other one made, and install with the one that the project expects.",
    evidence: managerConflicts,
  },
  {
    id: "env-schema",
    severity: "fail",
    title: "Variables that the project needs are missing or invalid",
    fix: "Set them in .env, then check with: dashboard env doctor",
    evidence: schemaResults("missing", "invalid"),
  },
  {
    id: "env-schema-doubt",
    severity: "warn",
    title: "Variables of the project's schema need a look",
    fix: "Give them real values in .env, then check with: dashboard env doctor",
    evidence: schemaResults("warn"),
  },
];
