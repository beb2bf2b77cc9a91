// From `skill.command`, or `skill.nested.command`, to the file that runs.
import { skillEnv } from "../runtime/env/skill.ts";
import { UserError } from "../runtime/errors.ts";
import { commandNames, findCommandFile, findHookFiles } from "../runtime/hooks/command-files.ts";
import { enabledSkillTree, findSkill, inEveryCopy, type Skill } from "../runtime/layers/skills.ts";
import type { Env, Runtime } from "../runtime/types.ts";

export interface SkillCommand {
  skill: Skill;
  name: string;
  file: string;
  hookFiles: string[];
}

const DEFAULT_COMMAND = "__init__";

function disabledError(skill: Skill): UserError {
  const nextStep = skill.parent
    ? `To enable it, remove .disabled from ${skill.roots.at(-1)}`
    : `To enable it: dashboard skills enable ${skill.names[0]}`;
  return new UserError(`The skill ${skill.names.join(".")} is disabled.`, nextStep);
}

function ownCommand(skill: Skill, name: string): SkillCommand | null {
  const folders = inEveryCopy(skill, "cli");
  const file = findCommandFile(folders, name);
  return file ? { skill, name, file, hookFiles: findHookFiles(folders, name) } : null;
}

/** Any dot may end a skill's name, since the names of skills and commands can hold dots too. */
export function findSkillCommand(
  runtime: Runtime,
  dottedName: string,
  outerNames: string[] = [],
): SkillCommand | null {
  for (const { index } of dottedName.matchAll(/\./g)) {
    const skill = findSkill(runtime, [...outerNames, dottedName.slice(0, index)]);
    if (!skill) continue;
    if (!skill.enabled) throw disabledError(skill);
    const rest = dottedName.slice(index + 1);
    const found = findSkillCommand(runtime, rest, skill.names) ?? ownCommand(skill, rest);
    if (found) return found;
  }
  return null;
}

/** The `cli/__init__` of the skill that `dottedName` names, nested or not. */
export function findDefaultCommand(runtime: Runtime, dottedName: string): SkillCommand | null {
  return findSkillCommand(runtime, `${dottedName}.${DEFAULT_COMMAND}`);
}

export async function skillCommandEnv(runtime: Runtime, command: SkillCommand): Promise<Env> {
  const env = await skillEnv(runtime, command.skill, command.file);
  return { ...env, DEVELOPER_DASHBOARD_SKILL_COMMAND: command.name };
}

export function skillCommandNames(runtime: Runtime): string[] {
  return enabledSkillTree(runtime).flatMap((skill) =>
    commandNames(inEveryCopy(skill, "cli")).map((name) =>
      [...skill.names, ...name === DEFAULT_COMMAND ? [] : [name]].join(".")
    )
  );
}
