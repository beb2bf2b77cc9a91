// A command is declared once. Parsing, help, completion and the reference all read this.
import type { Need } from "../../runtime/executable/permissions.ts";
import type { HookOutcome } from "../../runtime/hooks/results.ts";
import type { Runtime } from "../../runtime/types.ts";

/** Candidates for completion. `earlier` holds the arguments typed before this one. */
export type Completer = (runtime: Runtime, earlier: string[]) => string[] | Promise<string[]>;

export interface Argument {
  help: string;
  optional?: true;
  /** Takes all the remaining words: at least one, unless it is optional too. */
  many?: true;
  choices?: readonly string[];
  complete?: Completer;
}

export interface Flag {
  help: string;
  /** What its value is called in help, such as `FILE`. A flag without one is a switch. */
  value?: string;
  /** Its value is a whole number, zero or more. */
  integer?: true;
  /** It may be given several times. */
  many?: true;
  /** It takes two words, which both join the list of `many`. */
  pair?: true;
  choices?: readonly string[];
  /** Other spellings, dashes included: `["-o"]`. */
  aliases?: readonly string[];
  complete?: Completer;
}

type Text<Spec> = Spec extends { choices: readonly (infer Choice)[] } ? Choice : string;

type ArgumentValue<Spec> = Spec extends { many: true } ? Text<Spec>[]
  : Spec extends { optional: true } ? Text<Spec> | undefined
  : Text<Spec>;

type FlagValue<Spec> = Spec extends { many: true } ? Text<Spec>[]
  : Spec extends { integer: true } ? number | undefined
  : Spec extends { value: string } ? Text<Spec> | undefined
  : boolean;

export interface Input<Args, Flags> {
  args: { [Name in keyof Args]: ArgumentValue<Args[Name]> };
  flags: { [Name in keyof Flags]: FlagValue<Flags[Name]> };
  /** The words after the command's name, as typed. */
  words: string[];
}

export interface Context {
  runtime: Runtime;
  /** The results of the command's hooks, and the environment for a program that it runs. */
  hooks: HookOutcome;
}

type Status = number | void;

interface Declaration<Args, Flags> {
  /** One line, starting with a capital and with no full stop. */
  summary: string;
  description?: string;
  /** Positional arguments, in order. */
  args?: Args;
  /** Keyed by the long name without its dashes. */
  flags?: Flags;
  /** Whole command lines, each starting with or holding `dashboard`. */
  examples?: string[];
  subcommands?: Record<string, Command>;
  /** Other names of a subcommand. */
  aliases?: string[];
  /** The permissions that it keeps after its hooks run. Subcommands inherit them by default. */
  needs?: Need[];
  /** It reads `words` itself; `args` and `flags` are then only for help and completion. */
  parsesOwnWords?: true;
  /** It runs automatically, so it is silent and runs approved code only. */
  passive?: true;
  /** Its job is to run the folder's programs, so its env files may set `PATH` and the like. */
  runsProject?: true;
  /** It connects to what the env files name, so it is told of doubtful values first. */
  usesEnvValues?: true;
  /** It still runs with a bad env file or a deleted current folder. */
  survivesBadEnv?: true;
  /** It uses no results or indicators, so it need not wait for their links to be checked. */
  stateless?: true;
  /** Its hooks' output is captured but not shown. */
  quietHooks?: true;
  /** Its own report names bad env files and left-out layers, so they are not announced first. */
  reportsSetup?: true;
  /** Returns the exit status, or nothing for 0. A command with subcommands may have no `run`. */
  run?(input: Input<Args, Flags>, context: Context): Status | Promise<Status>;
}

type Arguments = Record<string, Argument>;
type Flags = Record<string, Flag>;

export interface ParsedInput {
  args: Record<string, unknown>;
  flags: Record<string, unknown>;
  words: string[];
}

export interface Command extends Omit<Declaration<Arguments, Flags>, "run"> {
  run?(input: ParsedInput, context: Context): Status | Promise<Status>;
}

/** Declares a command, giving its `run` the types of its own arguments and flags. */
export function command<const Args extends Arguments, const Named extends Flags>(
  declaration: Declaration<Args, Named>,
): Command {
  return declaration as Command;
}

/** A command or subcommand, with the names that lead to it and the words that follow them. */
export interface Selection {
  names: string[];
  /** Includes the traits that it inherits from its parent commands. */
  command: Command;
  words: string[];
}

/** Follows the leading words down through the subcommands. */
export function select(names: string[], parent: Command, words: string[]): Selection {
  const [word, ...rest] = words;
  const match = Object.entries(parent.subcommands ?? {})
    .find(([name, subcommand]) => name === word || subcommand.aliases?.includes(word));
  if (!match) return { names, command: parent, words };
  const { needs, passive, survivesBadEnv, quietHooks } = parent;
  const inherited = { needs, passive, survivesBadEnv, quietHooks };
  return select([...names, match[0]], { ...inherited, ...match[1] }, rest);
}
