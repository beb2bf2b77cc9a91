import { printJson, printLine } from "./output.ts";
import { formatTable, type Table, tableOf } from "./table.ts";

export const outputFlag = {
  help: "How to print the result",
  value: "FORMAT",
  choices: ["json", "table"],
  aliases: ["-o"],
} as const;

export type Format = (typeof outputFlag.choices)[number];

/**
 * Prints a result as `format` asks; with none, as a table on a terminal and as JSON in a pipe.
 * A command whose default is a table everywhere passes `flags.output ?? "table"`.
 */
export function report(value: unknown, format: Format | undefined, table?: () => Table): void {
  const chosen = format ?? (Deno.stdout.isTerminal() ? "table" : "json");
  if (chosen === "json") printJson(value);
  else printLine(formatTable(table?.() ?? tableOf(value)));
}
