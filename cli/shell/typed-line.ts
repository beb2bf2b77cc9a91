// How a shell asks for completions, and how it is answered.
import { printable, printLines } from "../frame/output.ts";
import { usageError } from "../frame/parse.ts";

export const COMPLETION_ARGUMENTS = {
  index: { help: "Which word to complete, counted from 0" },
  word: { help: "The words of the command line, the command first", many: true },
} as const;

export interface TypedLine {
  /** The words between the command and the one being completed. */
  earlier: string[];
  current: string;
}

/** Reads `INDEX WORD0 WORD1...`; `names` are those of the command that was given them. */
export function readTypedLine(names: string[], [index = "", ...words]: string[]): TypedLine {
  if (!/^\d+$/.test(index)) {
    throw usageError(names, `INDEX must be a whole number, not "${index}".`);
  }
  return { earlier: words.slice(1, Number(index)), current: words[Number(index)] ?? "" };
}

/** A candidate with a line break or an escape in it is dropped: a shell would list it raw. */
export function printCandidates(candidates: string[], current: string): void {
  const fitting = candidates.filter((word) => word.startsWith(current) && printable(word) === word);
  printLines([...new Set(fitting)].filter(Boolean).sort());
}
