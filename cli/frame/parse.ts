import arg from "arg";
import { messageOf, UserError } from "../../runtime/errors.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Argument, Flag, ParsedInput, Selection } from "./command.ts";

/** A mistake on the command line, with a pointer to the command's help. */
export function usageError(names: string[], problem: string): UserError {
  return new UserError(problem, `See: dashboard ${names.join(" ")} --help`);
}

function guessAfter(typed: string, names: Iterable<string>): string {
  const [nearest] = nearestNames(typed, names);
  return nearest ? ` Did you mean ${nearest}?` : "";
}

function checkChoice(label: string, { choices }: Argument | Flag, value: string): string {
  if (!choices || choices.includes(value)) return value;
  throw new UserError(`${label} must be one of ${choices.join(", ")}, not "${value}".`);
}

/** Hides a word's leading dashes from the parser. It cannot occur in a real argument. */
const TEXT_MARK = "\0";

function unmarked(word: string): string {
  return word.replace(TEXT_MARK, "");
}

function flagHandler(name: string, flag: Flag): arg.Spec[string] {
  if (!flag.value) return Boolean;
  const convert = (word: string) => {
    const value = unmarked(word);
    if (!flag.integer) return checkChoice(`--${name}`, flag, value);
    if (/^\d+$/.test(value.trim())) return Number(value);
    throw new UserError(`--${name} must be a whole number, not "${value}".`);
  };
  return flag.many ? [convert] : convert;
}

/** `--arg a b` as `--arg=a --arg=b`, since the parser gives a flag only one word. */
function splitPairs(declared: Record<string, Flag>, words: string[]): string[] {
  const at = words.findIndex((word) => word.startsWith("--") && declared[word.slice(2)]?.pair);
  if (at < 0 || words.slice(0, at).includes("--")) return words;
  const [flag, ...rest] = words.slice(at);
  if (rest.length < 2) throw new UserError(`${flag} needs a name and a value.`);
  const pair = rest.splice(0, 2).map((word) => `${flag}=${word}`);
  return [...words.slice(0, at), ...pair, ...splitPairs(declared, rest)];
}

function parseFlags(declared: Record<string, Flag>, words: string[]) {
  const spec: arg.Spec = {};
  for (const [name, flag] of Object.entries(declared)) {
    spec[`--${name}`] = flagHandler(name, flag);
    for (const alias of flag.aliases ?? []) spec[alias] = `--${name}`;
  }
  // A text such as an SQL comment starts with dashes too, but no option has a space in its name.
  const isText = (word: string) => /^--.*\s/s.test(word) && !(word.split("=")[0] in spec);
  const argv = splitPairs(declared, words).map((word) => isText(word) ? TEXT_MARK + word : word);
  let found: arg.Result<arg.Spec>;
  try {
    found = arg(spec, { argv });
  } catch (error) {
    if (!(error instanceof arg.ArgError)) throw error;
    const option = /: (\S+)/.exec(error.message)?.[1] ?? "";
    if (error.code !== "ARG_UNKNOWN_OPTION") throw new UserError(`${option} needs a value.`);
    throw new UserError(`Unknown option ${option}.${guessAfter(option, Object.keys(spec))}`);
  }
  const values = Object.entries(declared).map(([name, flag]) => {
    const whenAbsent = flag.value ? undefined : false;
    return [name, found[`--${name}`] ?? (flag.many ? [] : whenAbsent)];
  });
  return { flags: Object.fromEntries(values), positional: found._.map(unmarked) };
}

function parseArguments(declared: Record<string, Argument>, positional: string[]) {
  const remaining = [...positional];
  const args: ParsedInput["args"] = {};
  for (const [name, argument] of Object.entries(declared)) {
    const label = name.toUpperCase();
    const taken = remaining.splice(0, argument.many ? remaining.length : 1);
    if (taken.length === 0 && !argument.optional) throw new UserError(`${label} is missing.`);
    for (const value of taken) checkChoice(label, argument, value);
    args[name] = argument.many ? taken : taken[0];
  }
  if (remaining.length > 0) throw new UserError(`Unexpected argument "${remaining[0]}".`);
  return args;
}

function rejectSubcommand({ command, words: [word] }: Selection): never {
  const names = Object.keys(command.subcommands ?? {});
  const problem = word === undefined
    ? "An action is missing."
    : `Unknown action "${word}".${guessAfter(word, names)}`;
  throw new UserError(`${problem} The actions are: ${names.join(", ")}.`);
}

export function parseInput(selection: Selection): ParsedInput {
  const { command, names, words } = selection;
  try {
    if (!command.run) rejectSubcommand(selection);
    if (command.parsesOwnWords) return { args: {}, flags: {}, words };
    const { flags, positional } = parseFlags(command.flags ?? {}, words);
    if (command.subcommands && !command.args && positional.length > 0) {
      rejectSubcommand({ ...selection, words: positional });
    }
    return { args: parseArguments(command.args ?? {}, positional), flags, words };
  } catch (error) {
    throw error instanceof UserError ? usageError(names, messageOf(error)) : error;
  }
}

/** A command that passes its words on, such as `docker compose`, keeps a later `--help`. */
export function asksForHelp({ command, words }: Selection): boolean {
  const end = command.parsesOwnWords ? 1 : [...words, "--"].indexOf("--");
  return words.slice(0, end).some((word) => word === "--help" || word === "-h");
}
