import {
  evaluateQuery,
  formatResults,
  isPerl,
  openSource,
  type OutputStyle,
  type ReadOptions,
} from "../../core/query/mod.ts";
import type { FormatName } from "../../core/query/registry.ts";
import { keepOnly } from "../../runtime/executable/permissions.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, warn, write } from "../frame/output.ts";
import { readQueryInput } from "./input.ts";

interface Request {
  format: FormatName;
  words: string[];
  options: ReadOptions;
  style: OutputStyle;
}

/** Keeps lines and tabs, but nothing that could move the cursor or restyle the terminal. */
function forTerminal(text: string): string {
  return text.replace(/[^\t\n]+/g, printable);
}

export async function runQuery(request: Request, runtime: Runtime): Promise<number> {
  const { format, words, options, style } = request;
  const input = readQueryInput(format, words);
  if (!isPerl(input.query)) keepOnly([]);
  const note = (message: string) => warn(forTerminal(message));
  const source = openSource(format, input, options, note);
  const { values, problems } = await evaluateQuery(format, source, input.query, runtime);
  const text = await formatResults(values, style);
  write(Deno.stdout.isTerminal() ? forTerminal(text) : text);
  problems.forEach((problem) => note(problem));
  return problems.length > 0 ? 1 : 0;
}
