import { listCollectors } from "../../core/collectors/definitions.ts";
import { isJudged } from "../../core/collectors/results/judge.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { toFlag } from "../../runtime/json.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import { editors } from "../collectors/manage.ts";
import { nameArgument, readers } from "../collectors/readers.ts";
import { stateCell } from "../collectors/tables.ts";
import { performHere } from "../daemon/perform.ts";
import { command } from "../frame/command.ts";
import { readInputBytes } from "../frame/input.ts";
import { paint, printable, printJson, printLine, warn } from "../frame/output.ts";
import { outputFlag, wantsJson } from "../frame/report.ts";

const MAX_RESULT_MB = 16;

const run = command({
  summary: "Run a collector once, here and now",
  description: "The command itself succeeds whatever the collector's exit code is.",
  args: { name: nameArgument },
  flags: { output: outputFlag },
  examples: ["dashboard collector run disk"],
  needs: ["write", "run", "net"],
  async run({ args: { name }, flags }, { runtime }) {
    const { runCollector } = await import("../../core/control/collectors.ts");
    const { collector, finished } = await performHere(runCollector, { name }, runtime);
    const { code, stdout, stderr, timedOut, result } = finished;
    if (wantsJson(flags.output)) {
      const printed = { name, exit_code: code, stdout, stderr, timed_out: toFlag(timedOut) };
      return printJson(isJudged(collector) ? { ...printed, ...result } : printed);
    }
    for (const text of [stdout, stderr].filter(Boolean)) printLine(text.replace(/\n$/, ""));
    const { style, value } = stateCell({ state: result.state, exitCode: code, timedOut });
    const isShown = (stdout + stderr).includes(result.message);
    printLine(paint(style, String(value)) + (isShown ? "" : `: ${printable(result.message)}`));
  },
});

const writeResult = command({
  summary: "Record standard input as the output of a run",
  args: {
    name: { ...nameArgument, help: "The collector's name; it need not be configured" },
    code: { help: "The run's exit code" },
  },
  examples: ["./backup.sh | dashboard collector write-result backup 0"],
  needs: ["write", "run", "net"],
  async run({ args: { name, code } }, { runtime }) {
    if (name === "") throw new UserError("NAME is empty.", "Give the collector a name.");
    if (!/^\d{1,9}$/.test(code)) throw new UserError(`CODE must be a whole number, not "${code}".`);
    const { recordResult } = await import("../../core/collectors/run.ts");
    const config = loadConfig(runtime);
    const collector = listCollectors(runtime, config).find((known) => known.name === name) ??
      { name };
    const stdout = decodeText(readInputBytes(MAX_RESULT_MB), { keepLineEnds: true });
    const outcome = { code: Number(code), stdout, stderr: "", timedOut: false };
    await recordResult({ runtime, config, collector }, outcome);
  },
});

/** An action on one loop. It prints the pid of the process that runs, or ran, the loop. */
function loopAction(action: "start" | "stop" | "restart", summary: string) {
  return command({
    summary,
    args: { name: nameArgument },
    examples: [`dashboard collector ${action} disk`],
    needs: ["write", "run", "net"],
    async run({ args: { name } }, { runtime }) {
      const operations = await import("../../core/control/collectors.ts");
      const pid = await performHere(operations[`${action}Collector`], { name }, runtime);
      if (pid) printLine(String(pid));
      else warn(`Collector "${name}" is not running.`);
    },
  });
}

export default command({
  summary: "Add, change, run and look into collectors",
  description: "A collector is a job that runs on a schedule and keeps its last result.",
  subcommands: {
    ...editors,
    run,
    start: loopAction("start", "Start its loop in the background, with or without the web service"),
    stop: loopAction("stop", "Stop its loop and any active run"),
    restart: loopAction("restart", "Stop and start its loop"),
    ...readers,
    "write-result": writeResult,
  },
});
