// How a tool of `dashboard mcp` is declared. It returns raw data, which is redacted and bounded here.
import * as v from "valibot";
import { described } from "../../runtime/config/values.ts";
import { errorText } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { ServiceLink } from "../service/verbs.ts";
import { renderWithin } from "./fit.ts";
import { DATA_NOTICE, fenced } from "./markdown.ts";
import { createRedactor, endOf, mapStrings, startOf } from "./redactor.ts";

export interface ToolContext {
  runtime: Runtime;
  /** The user's own commands, and the skills'. */
  commands: string[];
  link: ServiceLink;
  /** Aborted when the agent cancels the call. */
  signal?: AbortSignal;
}

type Output =
  /** Redacted and bounded already. */
  | { finished: string }
  /** `rest` is the command that shows all of it. `folders` are other projects that it speaks of. */
  | { data: Record<string, unknown>; rest: string; folders?: string[] }
  /** `note` is our own sentence, which follows the text. */
  | { text: string; keep: "start" | "end"; rest: string; note?: string; isError?: boolean };

export interface Tool<Entries extends v.ObjectEntries = v.ObjectEntries> {
  description: string;
  input: Entries;
  /** Set if it changes anything. Whatever runs a project's code may destroy, and may reach out. */
  acts?: { idempotent: boolean; runsCode: boolean };
  call(
    input: v.InferOutput<v.ObjectSchema<Entries, undefined>>,
    context: ToolContext,
  ): Output | Promise<Output>;
}

const MAX_RESULT_BYTES = 24_000;
const MAX_TEXT_LENGTH = 8000;
const MAX_FIELD_LENGTH = 500;

export function tool<Entries extends v.ObjectEntries>(declaration: Tool<Entries>): Tool {
  return declaration as unknown as Tool;
}

const PROJECT = "A project's name, as `projects` lists it, or a folder. By default the workspace.";

/** Every tool takes a `project`. A misspelt argument would silently answer another question. */
export function inputSchemaOf({ input }: Tool) {
  const entries = { ...input, project: v.optional(described(v.string(), PROJECT)) };
  return v.strictObject(
    entries,
    ({ expected, received }) =>
      expected === "never"
        ? `There is no argument ${received}. The arguments are: ${Object.keys(entries).join(", ")}`
        : `The argument ${expected} is missing`,
  );
}

async function present(output: Output, runtime: Runtime): Promise<string> {
  if ("finished" in output) return output.finished;
  const redact = await createRedactor(runtime, "data" in output ? output.folders : []);
  if ("text" in output) {
    const whole = redact(output.text).trimEnd();
    const shown = (output.keep === "end" ? endOf : startOf)(whole, MAX_TEXT_LENGTH);
    const remark = shown === whole ? "" : `\nThis is cut short. The rest: ${output.rest}`;
    return `${DATA_NOTICE}\n${fenced(shown)}${remark}${output.note ? `\n${output.note}` : ""}`;
  }
  const data = mapStrings(output.data, (text) => startOf(redact(text), MAX_FIELD_LENGTH));
  const lists = Object.keys(data).filter((key) => Array.isArray(data[key]));
  const commands = Object.fromEntries(lists.map((key) => [key, output.rest]));
  return renderWithin(
    data,
    commands,
    MAX_RESULT_BYTES,
    (shown) => JSON.stringify({ notice: DATA_NOTICE, ...shown }),
  );
}

/** A failure is a result too, and is redacted like any other. */
export async function callTool(tool: Tool, input: Record<string, unknown>, context: ToolContext) {
  try {
    const output = await tool.call(input, context);
    const isError = "isError" in output && output.isError === true;
    return { text: await present(output, context.runtime), isError };
  } catch (error) {
    const redact = await createRedactor(context.runtime);
    return { text: startOf(redact(errorText(error)), MAX_TEXT_LENGTH), isError: true };
  }
}
