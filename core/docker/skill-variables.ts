// What the skills that give a compose file bring with it.
import { loadEnvFiles } from "../../runtime/env/load.ts";
import { lineage, overriddenValues } from "../../runtime/env/skill.ts";
import { isFile } from "../../runtime/files/read.ts";
import { isInside, join } from "../../runtime/path.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { ServiceFolder } from "./services.ts";

/** The copy of the skill that holds the folder, after the copies that it is nested in. */
function rootsAround({ skill, skillRoot }: ServiceFolder): string[] {
  if (!skill || !skillRoot) return [];
  return lineage(skill).flatMap(({ roots }) => roots.filter((root) => isInside(root, skillRoot)));
}

/** `LEAF_DDDC` and `OUTER_LEAF_DDDC`. A skill's full name wins over another skill's short one. */
function folderVariables(folders: ServiceFolder[]): Env {
  const named = (namesOf: (names: string[]) => string[]) =>
    folders.flatMap(({ skill, path }) =>
      skill ? [[`${namesOf(skill.names).join("_").replace(/\W/g, "_")}_DDDC`, path]] : []
    );
  return Object.fromEntries([...named((names) => names.slice(-1)), ...named((names) => names)]);
}

export async function skillVariables(runtime: Runtime, folders: ServiceFolder[]) {
  const roots = new Set(folders.flatMap(rootsAround));
  const files = [...roots].map((root) => join(root, ".env")).filter(isFile);
  const loaded = await loadEnvFiles(
    { ...runtime, envHistory: [] },
    files.map((path) => ({ path, approved: true })),
  );
  const env: Env = Object.fromEntries(loaded.envHistory.map(({ key }) => [key, loaded.env[key]]));
  for (const { skill } of folders) {
    if (skill?.parent) Object.assign(env, overriddenValues(lineage(skill), loaded));
  }
  return { env: { ...env, ...folderVariables(folders) }, files };
}
