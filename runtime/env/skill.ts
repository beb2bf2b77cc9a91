// The environment of a skill's own code: its commands, hooks, handlers and pages.
import { envFilesIn } from "../layers/resolve.ts";
import type { Skill } from "../layers/skills.ts";
import { isInside, join } from "../path.ts";
import { withPerlLibrary } from "../programs/perl.ts";
import type { Env, Runtime } from "../types.ts";
import { userCodeEnv } from "./export.ts";
import { loadEnvFiles } from "./load.ts";

/** A skill and those around it, outermost first. */
export function lineage(skill: Skill): Skill[] {
  return skill.parent ? [...lineage(skill.parent), skill] : [skill];
}

/** Keeps each value that a nested skill overrode, as `outer_KEY`. */
export function overriddenValues(skills: Skill[], loaded: Runtime): Env {
  const ownerOf = (file: string) =>
    skills.findLast((skill) => skill.roots.some((root) => isInside(root, file)));
  const owners = new Map<string, Skill | undefined>();
  const kept: Env = {};
  for (const { key, file, previous } of loaded.envHistory) {
    const outer = owners.get(key);
    if (outer && outer !== ownerOf(file) && previous !== null) {
      kept[`${outer.names.join("_").replace(/\W/g, "_")}_${key}`] = previous;
    }
    owners.set(key, ownerOf(file));
  }
  return kept;
}

/** The variables that tell a skill where its own folders are. */
export function skillFolders(name: string, root: string): Env {
  return {
    DEVELOPER_DASHBOARD_SKILL_NAME: name,
    DEVELOPER_DASHBOARD_SKILL_ROOT: root,
    DEVELOPER_DASHBOARD_SKILL_CLI_ROOT: join(root, "cli"),
    DEVELOPER_DASHBOARD_SKILL_CONFIG_ROOT: join(root, "config"),
    DEVELOPER_DASHBOARD_SKILL_DOCKER_ROOT: join(root, "config", "docker"),
    DEVELOPER_DASHBOARD_SKILL_STATE_ROOT: join(root, "state"),
    DEVELOPER_DASHBOARD_SKILL_LOGS_ROOT: join(root, "logs"),
    DEVELOPER_DASHBOARD_SKILL_LOCAL_ROOT: join(root, "perl5"),
  };
}

/** Puts the Perl modules that were installed for these copies, and the shared ones, on the path. */
export function withSkillLibraries(env: Env, roots: string[], home: string): Env {
  return withPerlLibrary(env, [...roots, home].map((base) => join(base, "perl5", "lib", "perl5")));
}

/** `file` is what will run: the copy of the skill that holds it is the skill's root. */
export async function skillEnv(runtime: Runtime, skill: Skill, file: string): Promise<Env> {
  const root = skill.roots.findLast((copy) => isInside(copy, file)) ?? skill.roots.at(-1)!;
  const folders = skillFolders(skill.names[0], root);
  const skills = lineage(skill);
  const copies = skills.flatMap(({ roots }) => roots);
  const loaded = await loadEnvFiles(
    { ...runtime, env: { ...runtime.env, ...folders } },
    copies.flatMap(envFilesIn).map((path) => ({ path, approved: !runtime.passive })),
  );
  const env = { ...userCodeEnv(loaded), ...overriddenValues(skills, loaded), ...folders };
  return withSkillLibraries(env, [root, ...copies.toReversed()], runtime.home);
}
