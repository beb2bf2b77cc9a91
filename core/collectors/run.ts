// A run from end to end: the work, its record, its indicator and its on_change command.
import { explain, messageOf } from "../../runtime/errors.ts";
import { logLine } from "../../runtime/state/log.ts";
import {
  type Assignment,
  describeJob,
  executeJob,
  type Job,
  prepareJob,
  type Run,
  runShellText,
} from "./job.ts";
import { type Outcome, RunRecord } from "./record.ts";
import { renderIcon, showResult } from "./result-indicator.ts";
import { type RunState, stateOf } from "./summary.ts";

const FAILED_STATUS = 255;

function failure(error: unknown): Outcome {
  const stderr = `${explain(error) ?? messageOf(error)}\n`;
  return { code: FAILED_STATUS, stdout: "", stderr, timedOut: false };
}

function withError(outcome: Outcome, message: string): Outcome {
  const gap = outcome.stderr === "" || outcome.stderr.endsWith("\n") ? "" : "\n";
  const stderr = `${outcome.stderr}${gap}${message}\n`;
  return { ...outcome, code: outcome.code || FAILED_STATUS, stderr };
}

async function runOnChange(run: Run, previous: RunState, state: RunState): Promise<void> {
  const { runtime, collector } = run;
  if (!collector.on_change || previous === "missing" || previous === state) return;
  const react = (job: Job) => {
    job.env.DEVELOPER_DASHBOARD_COLLECTOR_NAME = collector.name;
    job.env.DEVELOPER_DASHBOARD_COLLECTOR_STATE = state;
    job.env.DEVELOPER_DASHBOARD_COLLECTOR_PREVIOUS_STATE = previous;
    return runShellText(job, collector.on_change!);
  };
  const reaction = { ...collector, command: collector.on_change };
  const { code, stderr } = await prepareJob({ ...run, collector: reaction })
    // A folder that has vanished is just the kind of flip that somebody wants to hear of.
    .catch(() => prepareJob({ ...run, collector: { ...reaction, cwd: "~" } }))
    .then(react)
    .catch(failure);
  if (code === 0) return;
  const message = `on_change of ${collector.name} ended with ${code}: ${stderr.slice(0, 1000)}`;
  logLine(runtime, "collectors", message.trim());
}

async function finishRun(run: Run, record: RunRecord, result: Outcome): Promise<Outcome> {
  const { icon, failure } = await renderIcon(run.collector, result.stdout);
  const outcome = failure ? withError(result, failure) : result;
  const before = record.finish(outcome);
  showResult(run.runtime, run.collector, outcome.code === 0, icon);
  await runOnChange(run, stateOf(before), outcome.code === 0 ? "ok" : "error");
  return outcome;
}

async function runJob(job: Job): Promise<Outcome> {
  using record = new RunRecord(job.runtime, job.collector);
  record.begin(describeJob(job));
  const outcome = await executeJob(job).catch(failure);
  if (!job.signal?.aborted) return await finishRun(job, record, outcome);
  record.abandon();
  return outcome;
}

/** Runs a collector once. Fails, with nothing run or recorded, if it has no work or no folder. */
export async function runCollector(assignment: Assignment): Promise<Outcome> {
  return await runJob(await prepareJob(assignment));
}

/** Records a result that was had elsewhere. */
export function recordResult(run: Run, outcome: Outcome): Promise<Outcome> {
  return finishRun(run, new RunRecord(run.runtime, run.collector), outcome);
}

/** A run that nobody watches, so that what keeps it from starting becomes its result. */
export async function runUnattended(run: Run): Promise<void> {
  const { runtime, collector } = run;
  try {
    await prepareJob(run).then(
      runJob,
      (error) => recordResult(run, failure(error)),
    );
  } catch (error) {
    logLine(runtime, "collectors", `Cannot record a run of ${collector.name}: ${messageOf(error)}`);
  }
}
