import { stampOf } from "../files/read.ts";
import { configFolders } from "../layers/locations.ts";
import { enabledSkills, inEveryCopy } from "../layers/skills.ts";
import { join } from "../path.ts";
import type { Runtime } from "../types.ts";

export interface ConfigSource {
  path: string;
  /** The skill whose file it is, if any. */
  skill?: string;
}

/** Every file that can take part in the merge, in merging order; they need not exist. */
export function configSources(runtime: Runtime): ConfigSource[] {
  const layers = configFolders(runtime).map((folder) => ({ path: join(folder, "config.json") }));
  const skills = enabledSkills(runtime).flatMap((skill) =>
    inEveryCopy(skill, "config", "config.json").map((path) => ({ path, skill: skill.names[0] }))
  );
  const repository = runtime.repositoryConfig ? [{ path: runtime.repositoryConfig }] : [];
  return [...layers, ...skills, ...repository];
}

/** Text that differs once any of these files has changed, come or gone. */
export function stampOfSources(sources: ConfigSource[]): string {
  return sources.map(({ path }) => path + stampOf(path)).join();
}
