import {
  evaluateQuery,
  formatResults,
  isPerl,
  loadStreaming,
  openSource,
  type OutputStyle,
  type ReadOptions,
} from "../../core/query/mod.ts";
import { type FormatName, FORMATS } from "../../core/query/registry.ts";
import { keepOnly } from "../../runtime/executable/permissions.ts";
import type { Runtime } from "../../runtime/types.ts";
import { warn, write } from "../frame/output.ts";
import { openQueryInput } from "./input.ts";

interface Request {
  format: FormatName;
  words: string[];
  options: ReadOptions;
  style: OutputStyle;
}

/** Prints the results, and gives the problems. */
async function answer({ format, words, options, style }: Request, runtime: Runtime) {
  const { input, query } = openQueryInput(words);
  const { name } = input;
  if (!isPerl(query)) keepOnly([]);
  if (input.isLarge && "streams" in FORMATS[format]) {
    const { streamQuery } = await loadStreaming();
    const request = { format, input, name, query, options, style, note: warn, print: write };
    const problems = await streamQuery(request);
    if (problems) return problems;
  }
  const source = openSource(format, { name, bytes: input.readAll(format) }, options, warn);
  const { values, problems } = await evaluateQuery(format, source, query, runtime);
  write(await formatResults(values, style));
  return problems;
}

export async function runQuery(request: Request, runtime: Runtime): Promise<number> {
  const problems = await answer(request, runtime);
  problems.forEach((problem) => warn(problem));
  return problems.length > 0 ? 1 : 0;
}
