import { printJson, printLine } from "./output.ts";
import { formatTable, type Table, tableOf } from "./table.ts";

export const outputFlag = {
  help: "How to print the result",
  value: "FORMAT",
  choices: ["json", "table"],
  aliases: ["-o"],
} as const;

export type Format = (typeof outputFlag.choices)[number];

/** With no format, a pipe gets JSON. */
export function wantsJson(format?: Format): boolean {
  return format ? format === "json" : !Deno.stdout.isTerminal();
}

/**
 * Prints a result as `format` asks; with none, as a table on a terminal and as JSON in a pipe.
 * A command whose default is a table everywhere passes `flags.output ?? "table"`.
 */
export function report(value: unknown, format: Format | undefined, table?: () => Table): void {
  if (wantsJson(format)) printJson(value);
  else printLine(formatTable(table?.() ?? tableOf(value)));
}
