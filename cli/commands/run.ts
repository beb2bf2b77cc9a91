import { explainOrThrow } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printable, warn } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";

const loadTasks = () => import("../../core/tasks/tasks.ts");

const completing = (field: "name" | "source") => async (runtime: Runtime) => {
  const tasks = await (await loadTasks()).listTasks(runtime, () => {});
  return [...new Set(tasks.map((task) => task[field]))];
};

function warnOfFile(error: unknown): void {
  explainOrThrow(error).split("\n").forEach((line) => warn(printable(line)));
}

export default command({
  summary: "List this project's tasks, or run one",
  description: `They come from a Makefile, justfile, mise.toml, Taskfile, pyproject.toml, Pipfile,
composer.json, package.json or deno.json. A task runs in its own tool, and knows the ports of the
dev processes.`,
  args: {
    name: { help: "The task", optional: true, complete: completing("name") },
    args: { help: "Passed on to the task; put -- before them", optional: true, many: true },
  },
  flags: {
    from: {
      help: "The task's file, where several have one of that name",
      value: "FILE",
      complete: completing("source"),
    },
    output: outputFlag,
  },
  examples: ["dashboard run", "dashboard run test -- --watch"],
  needs: ["run"],
  runsProject: true,
  async run({ args: { name, args }, flags }, { runtime }) {
    const { listTasks, taskProgram } = await loadTasks();
    if (name !== undefined) {
      const { handOver } = await import("../../runtime/programs/hand-over.ts");
      return await handOver(await taskProgram(runtime, name, args, flags.from));
    }
    const tasks = (await listTasks(runtime, warnOfFile))
      .filter(({ source }) => source === (flags.from ?? source));
    report(tasks, flags.output, () => ({
      head: ["Task", "Command", "From"],
      rows: tasks.map(({ name, command, source }) => [name, command, source]),
      empty: "No tasks here. They come from a Makefile, package.json and the like.",
    }));
  },
});
