import { FORMAT_NAMES, FORMATS } from "../../core/query/registry.ts";
import { ownValue } from "../../runtime/json.ts";
import type { Command } from "./command.ts";

export const QUERY_COMMANDS = FORMAT_NAMES.map((format) => FORMATS[format].command);

/** The built-in commands, as help groups them. All but the queries have a file in `commands/`. */
export const COMMAND_GROUPS: Record<string, string[]> = {
  "Projects": [
    "projects",
    "worktree",
    "ports",
    "setup",
    "up",
    "down",
    "run",
    "link",
    "open",
    "context",
    "mcp",
  ],
  "The service": ["serve", "stop", "restart", "status", "log", "auth", "api"],
  "Collectors": ["collector", "indicator", "housekeeper"],
  "Pages": ["page", "action", "encode", "decode"],
  "Skills": ["skills", "cpan"],
  "The shell": ["shell", "ps1", "complete", "workspace", "docker"],
  "Folders and files": ["path", "paths", "file", "files", "open-file"],
  "Data": [...QUERY_COMMANDS, "http", "sql"],
  "The environment": ["env", "inspect"],
  "Setup": [
    "init",
    "config",
    "versions",
    "trust",
    "doctor",
    "help",
    "version",
    "which",
    "builtin",
  ],
};

/** Other names of built-in commands. */
export const COMMAND_ALIASES: Record<string, string> = {
  logs: "log",
  of: "open-file",
  pjp: "propq",
  pjq: "jq",
  ptomq: "tomq",
  pyq: "yq",
  skill: "skills",
  ticket: "workspace",
};

export const COMMAND_NAMES = Object.values(COMMAND_GROUPS).flat();

/** Every word that runs a built-in command. */
export const BUILT_IN_WORDS = [...COMMAND_NAMES, ...Object.keys(COMMAND_ALIASES)];

/** The proper name of the built-in command that `word` runs, if it runs one. */
export function builtInName(word: string): string | undefined {
  return COMMAND_NAMES.includes(word) ? word : ownValue(COMMAND_ALIASES, word);
}

/** Filled by the quick programs, which are bundled with their commands: see scripts/build/quick.ts. */
export const preloadedCommands: Record<string, Command> = {};

/** Loads one command by its proper name, and no other. */
export async function loadCommand(name: string): Promise<Command> {
  if (preloadedCommands[name]) return preloadedCommands[name];
  const format = FORMAT_NAMES[QUERY_COMMANDS.indexOf(name)];
  if (format) return (await import("../query/declare.ts")).default(format);
  return (await import(`../commands/${name}.ts`)).default;
}
