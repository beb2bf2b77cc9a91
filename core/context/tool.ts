// How a tool of `dashboard mcp` is declared. It returns raw data, which is redacted and bounded here.
import type * as v from "valibot";
import { explain, messageOf } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { renderWithin } from "./fit.ts";
import { DATA_NOTICE, fenced } from "./markdown.ts";
import { createRedactor, endOf, mapStrings, startOf } from "./redactor.ts";

interface ToolContext {
  runtime: Runtime;
  /** The user's own commands, and the skills'. */
  commands: string[];
}

type Output =
  /** Redacted and bounded already. */
  | { finished: string }
  /** `rest` is the command that shows all of it. `folders` are other projects that it speaks of. */
  | { data: Record<string, unknown>; rest: string; folders?: string[] }
  | { text: string; keep: "start" | "end"; rest: string; folders?: string[] };

export interface Tool<Entries extends v.ObjectEntries = v.ObjectEntries> {
  description: string;
  input: v.ObjectSchema<Entries, undefined>;
  read(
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

async function present(output: Output, runtime: Runtime): Promise<string> {
  if ("finished" in output) return output.finished;
  const redact = await createRedactor(runtime, output.folders);
  if ("text" in output) {
    const whole = redact(output.text).trimEnd();
    const shown = (output.keep === "end" ? endOf : startOf)(whole, MAX_TEXT_LENGTH);
    const remark = shown === whole ? "" : `\nThis is cut short. The rest: ${output.rest}`;
    return `${DATA_NOTICE}\n${fenced(shown)}${remark}`;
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
    return {
      text: await present(await tool.read(input, context), context.runtime),
      isError: false,
    };
  } catch (error) {
    const redact = await createRedactor(context.runtime);
    return {
      text: startOf(redact(explain(error) ?? messageOf(error)), MAX_TEXT_LENGTH),
      isError: true,
    };
  }
}
