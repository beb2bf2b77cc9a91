import * as v from "valibot";
import { described } from "../../runtime/config/values.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { taskProgram } from "../tasks/tasks.ts";
import { operation } from "./operation.ts";

const DEFAULT_TIMEOUT_SECONDS = 300;
const MAX_TIMEOUT_SECONDS = 3600;

/** Takes no arguments for the task, which would make it a free command. */
export const runTask = operation({
  input: v.object({
    name: described(v.string(), "The task's name, as `context` lists it."),
    timeout: v.optional(
      described(
        v.pipe(v.number(), v.minValue(1), v.maxValue(MAX_TIMEOUT_SECONDS)),
        "Seconds after which it is ended.",
      ),
      DEFAULT_TIMEOUT_SECONDS,
    ),
  }),
  access: { agent: true },
  runsProjectCode: true,
  async run({ name, timeout }, { runtime, signal }) {
    const program = await taskProgram(runtime, name);
    return await runProgram({ ...program, timeoutMs: timeout * 1000, signal });
  },
});
