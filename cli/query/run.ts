import { answerFilter, compiles, type FilterRequest } from "../../core/query/filter.ts";
import { formatResults, type OutputStyle } from "../../core/query/output.ts";
import { parsePath } from "../../core/query/path.ts";
import {
  evaluateQuery,
  isPerl,
  isSurelyFilter,
  type JqOptions,
  mayBeFilter,
  statusOfLast,
} from "../../core/query/query.ts";
import { openSource, readDocuments } from "../../core/query/read.ts";
import { type FormatName, FORMATS } from "../../core/query/registry.ts";
import type { Decoded, ReadOptions } from "../../core/query/source.ts";
import { keepOnly } from "../../runtime/executable/permissions.ts";
import type { Runtime } from "../../runtime/types.ts";
import { warn, write } from "../frame/output.ts";
import { openQueryInputs, type QueryInput } from "./input.ts";

interface Request {
  format: FormatName;
  words: string[];
  options: ReadOptions;
  style: OutputStyle;
  jq: JqOptions;
}

function report(problems: string[]): number {
  problems.forEach((problem) => warn(problem));
  return problems.length > 0 ? 1 : 0;
}

async function canStream(format: FormatName, inputs: QueryInput[], filter: FilterRequest) {
  const { query, jq } = filter;
  if (inputs.length !== 1 || !inputs[0].isLarge || !("streams" in FORMATS[format])) return false;
  if (jq.slurp || jq.exitStatus || jq.nullInput) return false;
  return !isSurelyFilter(query, jq) || !await compiles(filter);
}

async function answerQuery(request: Request, runtime: Runtime): Promise<number> {
  const { format, options, style, jq } = request;
  const { inputs, query } = openQueryInputs(request.words, jq.nullInput);
  if (!isPerl(query)) keepOnly([]);
  const filter: FilterRequest = { query, jq, style, env: runtime.env, inputs: [] };
  if (await canStream(format, inputs, filter)) {
    const { streamQuery } = await import("../../core/query/stream/mod.ts");
    const [input] = inputs;
    const about = { name: input.name, options, note: warn };
    const problems = await streamQuery({ ...about, format, input, query, style, print: write });
    if (problems) return report(problems);
  }
  const sources = inputs.map((input) =>
    openSource(format, { name: input.name, bytes: input.readAll(format) }, options, warn)
  );
  const isFilter = mayBeFilter(query, jq);
  let documents: unknown[] | undefined;
  if (isFilter || jq.slurp || sources.length !== 1) {
    for (const source of sources) {
      // To jq, as in a pipeline that found nothing, no input is no mistake.
      const isEmpty = isSurelyFilter(query, jq) && format === "json" && !source.text.trim();
      const documents = isEmpty ? [] : await readDocuments(format, source, parsePath(query));
      filter.inputs.push({ source, isJson: format === "json", documents });
    }
    const answer = isFilter && await answerFilter(filter);
    if (answer) {
      write(answer.output);
      if (answer.messages) warn(answer.messages);
      return answer.status;
    }
    documents = filter.inputs.flatMap((input) => input.documents);
    if (jq.slurp) documents = [documents];
    else if (jq.nullInput) documents = [null];
  }
  const name = inputs.map((input) => input.name).join(", ") || "no input";
  const source: Decoded = {
    text: "",
    options,
    note: warn,
    ...sources[0] as Decoded | undefined,
    name,
  };
  const { values, problems } = await evaluateQuery(format, source, query, runtime, documents);
  write(await formatResults(values, style));
  return report(problems) || (jq.exitStatus ? statusOfLast(values.at(-1)) : 0);
}

export async function runQuery(request: Request, runtime: Runtime): Promise<number> {
  let guarded = 0;
  const style = { ...request.style, onGuard: () => guarded++ };
  const status = await answerQuery({ ...request, style }, runtime);
  if (guarded > 0) warn((await import("../../core/query/csv-output.ts")).guardNotice(guarded));
  return status;
}
