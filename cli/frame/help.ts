import type { Argument, Command, Flag } from "./command.ts";
import { FIRST_STEPS } from "./first-steps.ts";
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

function introduction(): string {
  const steps = FIRST_STEPS.map(([words, purpose]): HelpRow => [`dashboard ${words}`, purpose]);
  return `dashboard: a developer's local home\n\n${section("Start here", aligned(steps))}`;
}

/** What `dashboard` says when it is given no command. */
export function shortHelp(): string {
  const usage = "Usage: dashboard COMMAND [ARGUMENTS]\nList the commands with: dashboard help";
  return `${introduction()}\n\n${usage}`;
}

export async function overviewHelp(usersCommands: string[]): Promise<string> {
  const groups = Object.entries(COMMAND_GROUPS).map(async ([title, names]) => {
    const rows = names.map(async (name): Promise<HelpRow> => [
      spellingsOf(name),
      (await loadCommand(name)).summary,
    ]);
    return section(title, aligned(await Promise.all(rows), NAME_COLUMN));
  });
  return [
    introduction(),
    section("Usage", ["dashboard COMMAND [ARGUMENTS]", "dashboard SKILL.COMMAND [ARGUMENTS]"]),
    ...await Promise.all(groups),
    section("Your commands", usersCommands),
    "Every command explains itself, with examples: dashboard COMMAND --help",
  ].filter(Boolean).join("\n\n");
}
