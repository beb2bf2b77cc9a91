// The tools of `dashboard mcp --actions`: the shared operations, each waited for.
import * as v from "valibot";
import { runCollector } from "../control/collectors.ts";
import { type OperationContext, perform } from "../control/operation.ts";
import { down, restart, up } from "../control/processes.ts";
import { runTask } from "../control/tasks.ts";
import { processRow } from "./sources.ts";
import { type Tool, tool, type ToolContext } from "./tool.ts";

function asAgent({ runtime, link, signal }: ToolContext): OperationContext {
  return { runtime, link, signal, caller: "agent" };
}

function starter(operation: typeof up, description: string): Tool {
  return tool({
    description: `${description} It waits, and returns their addresses or the error.`,
    input: v.pick(operation.input, ["names", "timeout"]).entries,
    acts: { idempotent: operation === up, runsCode: true },
    async call(input, context) {
      const { statuses, started } = await perform(operation, input, asAgent(context));
      return { data: { started, processes: statuses.map(processRow) }, rest: "dashboard status" };
    },
  });
}

function endOfRun(run: { code: number; stdout: string; stderr: string; timedOut: boolean }) {
  return {
    text: [run.stdout, run.stderr].map((text) => text.trimEnd()).filter(Boolean).join("\n"),
    keep: "end",
    note: run.timedOut ? "It timed out, and was ended." : `It ended with status ${run.code}.`,
  } as const;
}

export const ACTIONS: Record<string, Tool> = {
  up: starter(up, "Starts the dev processes that this project declares, unless they are up."),
  restart: starter(restart, "Stops and starts this project's dev processes, as after an edit."),
  down: tool({
    description: "Stops this project's dev processes.",
    input: down.input.entries,
    acts: { idempotent: true, runsCode: false },
    async call(input, context) {
      const stopped = await perform(down, input, asAgent(context));
      return { data: { stopped }, rest: "dashboard status" };
    },
  }),
  run_task: tool({
    description:
      "Runs one of the project's own tasks, such as test or lint, and returns its status and the end of its output.",
    input: runTask.input.entries,
    acts: { idempotent: false, runsCode: true },
    async call(input, context) {
      const run = await perform(runTask, input, asAgent(context));
      return { ...endOfRun(run), isError: run.code !== 0, rest: "dashboard run NAME" };
    },
  }),
  run_collector: tool({
    description: "Runs a collector now, and returns its status and the end of its output.",
    input: runCollector.input.entries,
    acts: { idempotent: false, runsCode: true },
    async call(input, context) {
      const { finished } = await perform(runCollector, input, asAgent(context));
      const { state, message } = finished.result;
      const stderr = [finished.stderr, finished.stdout.includes(message) ? "" : message].join("");
      return {
        ...endOfRun({ ...finished, stderr }),
        isError: state === "error",
        rest: "dashboard collector output NAME",
      };
    },
  }),
};
