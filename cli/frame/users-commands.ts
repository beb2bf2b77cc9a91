// The commands that users and skills add.
import { userCodeEnv } from "../../runtime/env/export.ts";
import { UserError } from "../../runtime/errors.ts";
import {
  cliFolders,
  commandNames,
  findCommandFile,
  findHookFiles,
} from "../../runtime/hooks/command-files.ts";
import { inEveryLayer } from "../../runtime/layers/locations.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import {
  findDefaultCommand,
  findSkillCommand,
  skillCommandEnv,
  skillCommandNames,
} from "../../skills/dispatch.ts";
import { BUILT_IN_WORDS } from "./registry.ts";
import { activeBuiltIn } from "./reserved-names.ts";

export interface UsersCommand {
  file: string;
  hookFiles: string[];
  /** Call this only to run the command, since a skill's env files can run code. */
  loadEnv(): Promise<Env>;
}

/** A custom command, else a `skill.command`, else a skill's default command. */
export function findUsersCommand(runtime: Runtime, name: string): UsersCommand | null {
  const folders = cliFolders(runtime);
  const hookFiles = findHookFiles(folders, name);
  const file = findCommandFile(folders, name);
  if (file) return { file, hookFiles, loadEnv: () => Promise.resolve(userCodeEnv(runtime)) };
  const ofSkill = findSkillCommand(runtime, name) ?? findDefaultCommand(runtime, name);
  return ofSkill && {
    file: ofSkill.file,
    hookFiles: [...hookFiles, ...ofSkill.hookFiles],
    loadEnv: () => skillCommandEnv(runtime, ofSkill),
  };
}

export function usersCommandNames(runtime: Runtime): string[] {
  const custom = commandNames(inEveryLayer(runtime, "cli"));
  const names = new Set([...custom, ...skillCommandNames(runtime)]);
  return [...names].filter((name) => !activeBuiltIn(runtime, name));
}

export function unknownCommand(runtime: Runtime, name: string): UserError {
  const near = nearestNames(name, [...BUILT_IN_WORDS, ...usersCommandNames(runtime)]);
  const nextStep = near.length === 0
    ? "List the commands with: dashboard help --all"
    : ["Did you mean:", ...near.map((candidate) => `  dashboard ${candidate}`)].join("\n");
  return new UserError(`Unknown command "${name}".`, nextStep);
}
