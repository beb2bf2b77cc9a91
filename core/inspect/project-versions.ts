// Where the languages on PATH are not the versions that the project asks for.
import type { Runtime } from "../../runtime/types.ts";
import { activeLanguage } from "./facts/languages.ts";
import { type Requirement, requirements } from "./facts/requirements.ts";
import { loadSettings, type Scan } from "./scan.ts";

export async function whyUnmet(scan: Scan, { language, file, wanted, isMetBy }: Requirement) {
  const tool = await activeLanguage(scan, language);
  const wish = `${file} wants ${language} ${wanted}`;
  if (!tool) return [`${wish}, and there is none on PATH`];
  if (tool.problem) return [`${wish}, but ${tool.problem}`];
  return !tool.version || isMetBy(tool.version)
    ? []
    : [`${wish}, but ${tool.path} is ${tool.version}`];
}

/** For the project around the current folder, with no more of a scan than that takes. */
export async function unmetVersions(runtime: Runtime): Promise<string[]> {
  const scope = { tier: "minimal", deep: false, systemRoot: "/" } as const;
  const settings = loadSettings(runtime);
  const scan: Scan = { ...scope, runtime, env: runtime.env, settings, secrets: new Set() };
  return (await Promise.all(requirements(scan).found.map((wish) => whyUnmet(scan, wish)))).flat();
}
