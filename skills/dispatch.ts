// From `skill.command`, or `skill.nested.command`, to the file that runs.
import { commandNames, findCommandFile, findHookFiles } from "../runtime/command-files.ts";
import { UserError } from "../runtime/errors.ts";
import { skillEnv } from "../runtime/skill-env.ts";
import { enabledSkillTree, inEveryCopy, type Skill, skillsAlong } from "../runtime/skill-roots.ts";
import type { Env, Runtime } from "../runtime/types.ts";

export interface SkillCommand {
  skill: Skill;
  name: string;
  file: string;
  hookFiles: string[];
}

function disabledError(skill: Skill): UserError {
  if (skill.parent && !skill.parent.enabled) return disabledError(skill.parent);
  const nextStep = skill.parent
    ? `To enable it, remove .disabled from ${skill.roots.at(-1)}`
    : `To enable it: dashboard skills enable ${skill.names[0]}`;
  return new UserError(`The skill ${skill.names.join(".")} is disabled.`, nextStep);
}

export function findSkillCommand(runtime: Runtime, dottedName: string): SkillCommand | null {
  const parts = dottedName.split(".");
  for (const skill of skillsAlong(runtime, parts.slice(0, -1)).toReversed()) {
    if (!skill.enabled) throw disabledError(skill);
    const name = parts.slice(skill.names.length).join(".");
    const folders = inEveryCopy(skill, "cli");
    const file = findCommandFile(folders, name);
    if (file) return { skill, name, file, hookFiles: findHookFiles(folders, name) };
  }
  return null;
}

export async function skillCommandEnv(runtime: Runtime, command: SkillCommand): Promise<Env> {
  const env = await skillEnv(runtime, command.skill, command.file);
  return { ...env, DEVELOPER_DASHBOARD_SKILL_COMMAND: command.name };
}

export function skillCommandNames(runtime: Runtime): string[] {
  return enabledSkillTree(runtime).flatMap((skill) =>
    commandNames(inEveryCopy(skill, "cli")).map((name) => [...skill.names, name].join("."))
  );
}
