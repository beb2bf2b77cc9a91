import type { Limits } from "../../runtime/deadline.ts";
import type { Skill } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import type { OutputListener } from "../../runtime/programs/capture.ts";
import type { Language } from "../../runtime/programs/languages.ts";
import { runProgram, type RunResult, TIMEOUT_STATUS } from "../../runtime/programs/run.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { Output } from "../script-host/output.ts";
import { perlRunner } from "../script-host/perl.ts";
import type { ScriptHostPool } from "../script-host/pool.ts";
import type { Listeners } from "../script-host/rpc-process.ts";
import { type JobOutcome, runJob } from "../script-host/run-job.ts";
import type runCollector from "./code.job.ts";

export interface CollectorCode extends Limits, Listeners {
  runtime: Runtime;
  hosts?: ScriptHostPool;
  lang: Language;
  code: string;
  name: string;
  cwd: string;
  /** The whole environment. */
  env: Env;
  captureLimit: number;
  /** The skill that declares the collector; relative imports start at its root. */
  skill?: Skill | null;
}

const TERMINATED_STATUS = 143;

function runPerl({ code, name, env, ...options }: CollectorCode): Promise<RunResult> {
  const perl = perlRunner("collector", env, `The collector ${name}`);
  return runProgram({ ...options, ...perl, input: JSON.stringify({ code, name }) });
}

function statusOf(outcome: JobOutcome<number>): number {
  if ("result" in outcome) return outcome.result;
  if ("exitCode" in outcome) return outcome.exitCode;
  return outcome.interruption === "timeout" ? TIMEOUT_STATUS : TERMINATED_STATUS;
}

function keepingIn(output: Output, listener?: OutputListener): OutputListener {
  return (chunk) => {
    output.add(chunk);
    return listener?.(chunk);
  };
}

async function runTypeScript(collector: CollectorCode): Promise<RunResult> {
  const { code, name, cwd, skill, captureLimit } = collector;
  const [stdout, stderr] = [new Output(captureLimit), new Output(captureLimit)];
  const outcome = await runJob<typeof runCollector>({
    ...collector,
    kind: "collector",
    input: { code, name, importsFrom: join(skill?.roots.at(-1) ?? cwd, "collector") },
    onStdout: keepingIn(stdout, collector.onStdout),
    onStderr: keepingIn(stderr, collector.onStderr),
  });
  const textOf = (output: Output) =>
    decodeText(output.take(), { encoding: "utf-8", keepLineEnds: true });
  return {
    code: statusOf(outcome),
    stdout: textOf(stdout),
    stderr: textOf(stderr),
    timedOut: "interruption" in outcome && outcome.interruption === "timeout",
    truncated: stdout.truncated || stderr.truncated,
  };
}

/** Runs a collector's `code` as `runProgram` runs a command. Throws only if it cannot start. */
export async function runCollectorCode(collector: CollectorCode): Promise<RunResult> {
  return await (collector.lang === "ts" ? runTypeScript : runPerl)(collector);
}
