// A summary of the current folder for coding agents. tools.ts has the same state as MCP tools.
import type { Runtime } from "../../runtime/types.ts";
import { renderWithin } from "./fit.ts";
import { FULL_LISTS, gatherContext } from "./gather.ts";
import { contextMarkdown, DATA_NOTICE } from "./markdown.ts";

const MAX_CONTEXT_BYTES = 4000;

/** `commands` are the user's own and the skills'. */
export async function renderContext(
  runtime: Runtime,
  commands: string[],
  { json = false, all = false } = {},
): Promise<string> {
  const context = await gatherContext(runtime, commands);
  const render = json
    ? (shown: object) => `${JSON.stringify({ notice: DATA_NOTICE, ...shown })}\n`
    : contextMarkdown;
  return renderWithin(context, FULL_LISTS, all ? Infinity : MAX_CONTEXT_BYTES, render);
}
