// What can come next on a `dashboard` command line, read from the commands' declarations.
import { explain } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Argument, type Command, type Flag, select } from "../frame/command.ts";
import { BUILT_IN_WORDS, builtInName, loadCommand } from "../frame/registry.ts";
import { activeBuiltIn } from "../frame/reserved-names.ts";
import { usersCommandNames } from "../frame/users-commands.ts";
import type { TypedLine } from "./typed-line.ts";

/** A broken config or an unreadable folder costs its own candidates, and no others. */
async function orNone(list: () => string[] | Promise<string[]>): Promise<string[]> {
  try {
    return await list();
  } catch (error) {
    if (explain(error)) return [];
    throw error;
  }
}

function flagsBySpelling({ flags = {} }: Command): Map<string, Flag> {
  return new Map(
    Object.entries(flags).flatMap(([name, flag]) =>
      [`--${name}`, ...flag.aliases ?? []].map((spelling) => [spelling, flag] as const)
    ),
  );
}

/** Sorts the words typed so far as the parser will. */
function readWords(flags: Map<string, Flag>, words: string[]) {
  const positional: string[] = [];
  let awaitingValue: Flag | undefined;
  let takesFlags = true;
  for (const word of words) {
    if (awaitingValue) awaitingValue = undefined;
    else if (!takesFlags || !/^-./.test(word)) positional.push(word);
    else if (word === "--") takesFlags = false;
    else if (flags.get(word)?.value) awaitingValue = flags.get(word);
  }
  return { positional, awaitingValue, takesFlags };
}

function argumentAt({ args = {} }: Command, position: number): Argument | undefined {
  return Object.values(args).find(({ many }, index) => index === position || many);
}

async function afterCommand(runtime: Runtime, command: Command, { earlier, current }: TypedLine) {
  const flags = flagsBySpelling(command);
  const { positional, awaitingValue, takesFlags } = readWords(flags, earlier);
  const valuesOf = async (spec?: Argument | Flag) => [
    ...spec?.choices ?? [],
    ...await orNone(() => spec?.complete?.(runtime, positional) ?? []),
  ];

  if (awaitingValue) return await valuesOf(awaitingValue);
  if (takesFlags && current.startsWith("-")) {
    const [spelling, value] = current.split("=");
    if (value === undefined) return [...flags.keys(), "--help"];
    return (await valuesOf(flags.get(spelling))).map((choice) => `${spelling}=${choice}`);
  }
  const actions = Object.entries(earlier.length === 0 ? command.subcommands ?? {} : {})
    .flatMap(([name, { aliases = [] }]) => [name, ...aliases]);
  return [...actions, ...await valuesOf(argumentAt(command, positional.length))];
}

/** Everything that could stand at the current word, whatever has been typed of it. */
export async function candidatesFor(runtime: Runtime, line: TypedLine): Promise<string[]> {
  const isForced = line.earlier[0] === "builtin" && line.earlier.length > 1;
  const [first, ...rest] = line.earlier.slice(isForced ? 1 : 0);
  if (first === undefined) {
    if (line.current.startsWith("-")) return ["--help", "--version"];
    return [...BUILT_IN_WORDS, ...await orNone(() => usersCommandNames(runtime))];
  }
  const name = isForced ? builtInName(first) : activeBuiltIn(runtime, first);
  if (!name) return [];
  const { command, words } = select([name], await loadCommand(name), rest);
  return await afterCommand(runtime, command, { ...line, earlier: words });
}
