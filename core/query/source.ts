import { UserError } from "../../runtime/errors.ts";
import { positionAt } from "../../runtime/text/decode.ts";

export interface ReadOptions {
  encoding?: string;
  /** For CSV: what separates the fields, in place of detection. */
  delimiter?: string;
  /** For CSV: the first row names the columns, and the others become objects. */
  header?: boolean;
  /** For CSV: how many lines, such as a title, come before the rows. */
  skipLines?: number;
}

/** A decoded input, as a format's reader gets it. */
export interface Source {
  /** Names it in messages: a path, or "standard input". */
  name: string;
  text: string;
  options: ReadOptions;
  /** Tells the user of something that the result cannot show. */
  note(message: string): void;
}

/** A format's reader gives the documents of an input, in order. */
export type Reader = (source: Source) => unknown[] | Promise<unknown[]>;

/** `where` is an offset in the text, or a position counted from 1. */
export function syntaxError(
  { name, text }: Pick<Source, "name" | "text">,
  where: number | { line: number; column: number },
  problem: string,
  nextStep = "Mend the file there and try again.",
): UserError {
  const { line, column } = typeof where === "number" ? positionAt(text, where) : where;
  const cause = problem.replace(/\.$/, "").replace(/^[A-Z](?=[a-z ])/, (c) => c.toLowerCase());
  return new UserError(
    `Cannot read ${name} at line ${line}, column ${column}: ${cause}.`,
    nextStep,
  );
}
