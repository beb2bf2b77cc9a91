import { formatResults, type OutputStyle } from "../../core/query/output.ts";
import { evaluateQuery, isPerl } from "../../core/query/query.ts";
import { openSource } from "../../core/query/read.ts";
import { type FormatName, FORMATS } from "../../core/query/registry.ts";
import type { ReadOptions } from "../../core/query/source.ts";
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
    const { streamQuery } = await import("../../core/query/stream/mod.ts");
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
