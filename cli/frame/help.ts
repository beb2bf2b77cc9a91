import type { Argument, Command, Flag } from "./command.ts";
import { paint } from "./output.ts";
import { COMMAND_ALIASES, COMMAND_GROUPS, loadCommand } from "./registry.ts";

export type HelpRow = [term: string, meaning: string];

export function argumentTerm(name: string, { many, optional }: Argument): string {
  const term = name.toUpperCase() + (many ? "..." : "");
  return optional ? `[${term}]` : term;
}

function meaningOf({ help, choices }: Argument | Flag): string {
  return choices ? `${help}: ${choices.join(", ")}` : help;
}

export function argumentRows({ args = {} }: Command): HelpRow[] {
  return Object.entries(args).map(([name, argument]) => [name.toUpperCase(), meaningOf(argument)]);
}

export function flagRows({ flags = {} }: Command): HelpRow[] {
  return Object.entries(flags).map(([name, flag]) => {
    const spellings = [`--${name}`, ...flag.aliases ?? []].join(", ");
    return [flag.value ? `${spellings} ${flag.value}` : spellings, meaningOf(flag)];
  });
}

export function usageLine(names: string[], command: Command): string {
  if (!command.run) return `dashboard ${names.join(" ")} ACTION`;
  const args = Object.entries(command.args ?? {}).map(([name, arg]) => argumentTerm(name, arg));
  return ["dashboard", ...names, ...command.flags ? ["[OPTIONS]"] : [], ...args].join(" ");
}

/** A command's own examples; one without any shows the first of each of its subcommands. */
export function examplesOf({ examples, subcommands = {} }: Command): string[] {
  return examples ?? Object.values(subcommands).flatMap((child) => examplesOf(child).slice(0, 1));
}

/** A command's name, followed by its other names. */
export function spellingsOf(name: string): string {
  const others = Object.keys(COMMAND_ALIASES).filter((alias) => COMMAND_ALIASES[alias] === name);
  return [name, ...others].join(", ");
}

function section(title: string, lines: string[]): string {
  if (lines.length === 0) return "";
  return [paint("bold", title), ...lines.map((line) => `  ${line}`)].join("\n");
}

function aligned(rows: HelpRow[], width = Math.max(...rows.map(([term]) => term.length))) {
  return rows.map(([term, meaning]) => `${paint("cyan", term.padEnd(width))}  ${meaning}`);
}

export function commandHelp(names: string[], command: Command): string {
  const actions = Object.entries(command.subcommands ?? {}).map(([name, child]): HelpRow => [
    [name, ...child.aliases ?? []].join(", "),
    child.summary,
  ]);
  return [
    command.summary,
    command.description,
    section("Usage", [usageLine(names, command)]),
    section("Actions", aligned(actions)),
    section("Arguments", aligned(argumentRows(command))),
    section("Options", aligned(flagRows(command))),
    section("Examples", examplesOf(command)),
  ].filter(Boolean).join("\n\n");
}

const NAME_COLUMN = 17;

/** What most people use. It is spelled out here, so that `help` need not load every command. */
export const EVERYDAY_COMMANDS: Record<string, HelpRow[]> = {
  "Start here": [
    ["init", "Set up, and find your projects"],
    ["shell --install --full", "Show git, ports and checks in your prompt"],
    ["open", "Open the overview in your browser"],
  ],
  "In a project": [
    ["setup", "Install what it needs"],
    ["up", "Start its dev servers"],
    ["log", "See what they printed"],
    ["down", "Stop them"],
    ["run", "List its tasks, or run one"],
    ["worktree add BRANCH", "Work on a second branch beside it"],
    ["env", "See what its env files set"],
    ["trust", "Let its layers and env files run code"],
  ],
  "Across projects": [
    ["status", "See what is red"],
    ["projects", "See what is uncommitted or unpushed"],
    ["ports", "See what runs on which port"],
    ["collector add --help", "Watch a service, a file or any command"],
    ["doctor", "Check that dashboard itself is set up well"],
  ],
};

const TITLE = "dashboard: a developer's local home";
const USAGE = "Usage: dashboard COMMAND [ARGUMENTS]";
const MORE_HELP = "Every command explains itself, with examples: dashboard COMMAND --help";

export function everydayHelp(usersCommands: string[] = []): string {
  const groups = Object.entries(EVERYDAY_COMMANDS);
  const width = Math.max(...groups.flatMap(([, rows]) => rows.map(([term]) => term.length)));
  return [
    `${TITLE}\n${USAGE}`,
    ...groups.map(([title, rows]) => section(title, aligned(rows, width))),
    section("Your commands", usersCommands),
    `For pages, skills, queries, SQL, HTTP and the rest: dashboard help --all\n${MORE_HELP}`,
  ].filter(Boolean).join("\n\n");
}

export async function fullHelp(usersCommands: string[]): Promise<string> {
  const groups = Object.entries(COMMAND_GROUPS).map(async ([title, names]) => {
    const rows = names.map(async (name): Promise<HelpRow> => [
      spellingsOf(name),
      (await loadCommand(name)).summary,
    ]);
    return section(title, aligned(await Promise.all(rows), NAME_COLUMN));
  });
  return [
    `${TITLE}\n${USAGE}\n       dashboard SKILL.COMMAND [ARGUMENTS]`,
    ...await Promise.all(groups),
    section("Your commands", usersCommands),
    MORE_HELP,
  ].filter(Boolean).join("\n\n");
}
