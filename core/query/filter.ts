// Answers a query in jq's language. Any text can be a key, so a path that leads somewhere wins.
import type { Env } from "../../runtime/types.ts";
import { formatExactJson, isMap, parseExactJson } from "./exact-json.ts";
import { formatResults, type OutputStyle } from "./output.ts";
import { parsePath, walk } from "./path.ts";
import { isPlainPath, isSurelyFilter, type JqOptions, statusOfLast } from "./query.ts";
import type { Decoded } from "./source.ts";

export interface FilterRequest {
  query: string;
  jq: JqOptions;
  style: OutputStyle;
  env: Env;
  /** `isJson` says that a source's own text may go to jq, which keeps the order of its keys. */
  inputs: { source: Decoded; isJson: boolean; documents: unknown[] }[];
}

/** What nobody would write in a path. */
const FILTER_SYNTAX = /\||\[\]|^[.[{("$]|^\w+\(|^(?:def|if|reduce|foreach|try) /;
const PARSE_ERROR = /parse error|at line \d+, column \d+/;
/** jq-web puts its arguments on a small stack, and the value of `--argjson` in a file. */
const MAX_ARGUMENT_LENGTH = 1024;

function isPathIn(documents: unknown[], { query, jq }: FilterRequest): boolean {
  const path = parsePath(query);
  const found = documents.map((it) => walk(it, path)).filter((it) => it.missing === undefined);
  // With jq's flags, only a key that holds dots is still out of its reach.
  if (jq.hasFlags && query.startsWith(".")) {
    return found.some(({ trail }) => trail.length < path.steps.length);
  }
  // A misspelt or absent key, such as `type`, stays an error wherever there are keys.
  return found.length > 0 || (!isSurelyFilter(query, jq) && documents.some(isMap));
}

function flagsFor({ jq, style }: FilterRequest): string[] {
  return [
    "--monochrome-output",
    ...style.compact || style.format ? ["--compact-output"] : [],
    ...jq.sortKeys ? ["--sort-keys"] : [],
    ...jq.slurp ? ["--slurp"] : [],
    ...jq.nullInput ? ["--null-input"] : [],
    ...jq.variables.flatMap(({ name, value, isJson }) => {
      if (isJson) return ["--argjson", name, value];
      const isShort = value.length <= MAX_ARGUMENT_LENGTH;
      return isShort ? ["--arg", name, value] : ["--argjson", name, JSON.stringify(value)];
    }),
  ];
}

/** Whether jq takes the query for a filter, found out with no input. */
export async function compiles(request: FilterRequest): Promise<boolean> {
  const { COMPILE_ERROR, runJq } = await import("./jq.ts");
  return runJq("", request.query, flagsFor(request)).status !== COMPILE_ERROR;
}

async function run(request: FilterRequest) {
  const { runJq, RUNTIME_ERROR } = await import("./jq.ts");
  const { query, env, inputs } = request;
  const flags = flagsFor(request);
  const textOf = (asWritten: boolean) =>
    inputs.flatMap(({ source, isJson, documents }) =>
      asWritten && isJson ? source.text : documents.map((it) => formatExactJson(it, { indent: 0 }))
    ).join("\n");
  let text = textOf(true);
  let result = runJq(text, query, flags, env);
  // We have read it, so this can only be a comment or a trailing comma.
  if (PARSE_ERROR.test(result.stderr)) result = runJq(text = textOf(false), query, flags, env);
  if (result.status !== RUNTIME_ERROR || result.stdout) return result;
  // A failed run loses the results that came before its error.
  return { ...result, stdout: runJq(text, `(${query}\n)?`, flags, env).stdout };
}

/** Null if the query is a path after all. */
export async function answerFilter(request: FilterRequest) {
  const { query, jq, style, inputs } = request;
  const documents = inputs.flatMap((input) => input.documents);
  if (isPathIn(jq.slurp ? [documents] : documents, request)) return null;
  const { stdout, stderr, status } = await run(request);
  const { COMPILE_ERROR } = await import("./jq.ts");
  if (status === COMPILE_ERROR && (isPlainPath(query) || !FILTER_SYNTAX.test(query))) return null;
  const lines = stdout ? stdout.split("\n") : [];
  // Only a result that is text starts its line with a quote.
  const shown = (line: string) => `${jq.raw && line[0] === '"' ? JSON.parse(line) : line}\n`;
  const last = lines.at(-1);
  return {
    output: style.format
      ? await formatResults(lines.map((line) => parseExactJson(line)), style)
      : lines.map(shown).join(""),
    messages: stderr.replace(/ \(at (?:inputString:\d+|<unknown>)\)| +$/gm, ""),
    status: status ||
      (jq.exitStatus ? statusOfLast(last && last !== "null" && last !== "false") : 0),
  };
}
