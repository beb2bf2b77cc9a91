// `collector why`: everything that decides how, where and when a collector runs.
import {
  allCollectors,
  appliesHere,
  type Collector,
  isDisabled,
  isSelected,
  scheduleOf,
} from "../../core/collectors/definitions.ts";
import {
  findCollector,
  intervalMsOf,
  isFedFromOutside,
  readOutput,
  summarize,
  verdictOf,
} from "../../core/collectors/mod.ts";
import { prepareJob } from "../../core/collectors/run.ts";
import { configProblem, keyOrigins, keyWarnings } from "../../core/collectors/scheduling.ts";
import { failureHeadline } from "../../core/logs/errors.ts";
import { maskerFor } from "../../core/redact/known.ts";
import { type Mask, maskData } from "../../core/redact/masker.ts";
import { holdsSecret, looksSecret, REDACTED } from "../../core/redact/secrets.ts";
import { askNearestService } from "../../core/service/places.ts";
import type { ServiceState } from "../../core/service/verbs.ts";
import { loopsHere } from "../../core/snapshot/collectors.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { explain, messageOf } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import { quoteForSh, shellArgv } from "../../runtime/programs/shell.ts";
import { compareText } from "../../runtime/text/words.ts";
import { spanInWords, timeInWords } from "../../runtime/text/durations.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { socketLink } from "../daemon/client.ts";

/** Shells and `dashboard` itself set these, so a difference in them explains nothing. */
const INCIDENTAL = /^(_|PWD|OLDPWD|SHLVL|DEVELOPER_DASHBOARD_(ENTRYPOINT|ENV_AUDIT|COMMAND))$/;

function masked<Value>(name: string, value: Value): Value | string {
  if (typeof value !== "string") return value;
  return looksSecret(name) && holdsSecret(value) ? REDACTED : value;
}

function variableDifferences(caller: Env, collector: Collector, runtime: Runtime, env: Env) {
  const originOf = (name: string) => {
    if (ownValue(collector.env ?? {}, name) !== undefined) return 'its "env"';
    const file = runtime.envHistory.findLast(({ key }) => key === name)?.file;
    if (file) return file;
    if (runtime.callerEnv[name] !== caller[name]) return "the service's environment";
    return collector.skill ? `the skill ${collector.skill}` : "dashboard";
  };
  return Object.keys({ ...caller, ...env })
    .filter((name) => caller[name] !== env[name] && !INCIDENTAL.test(name))
    .sort(compareText)
    .map((name) => ({
      name,
      value: masked(name, env[name] ?? null),
      callers_value: masked(name, caller[name] ?? null),
      from: originOf(name),
    }));
}

/** `runtime` is the service's if it runs the collector, and else the caller's. */
async function placeOf(caller: Runtime, runtime: Runtime, collector: Collector) {
  const { cwd, env, mode } = await prepareJob({ runtime, collector, config: loadConfig(runtime) });
  return {
    folder: cwd,
    shell: mode === "command" ? shellArgv("", runtime).slice(0, -1).join(" ") : null,
    variables: variableDifferences(caller.callerEnv, collector, runtime, env),
  };
}

function scheduleReason(runtime: Runtime, collector: Collector, service: ServiceState | null) {
  const { name, cron, interval, expect_every } = collector;
  const word = quoteForSh(name);
  const loop = loopsHere(runtime, service).find((it) => it.name === name);
  if (loop && scheduleOf(collector) === "files") {
    return { scheduled: true, reason: "The service runs it when files change." };
  }
  if (loop) {
    const when = scheduleOf(collector) === "cron"
      ? `at "${cron}"`
      : `every ${spanInWords(intervalMsOf(collector, runtime.env))}`;
    const next = loop.nextRunAt === null ? "never" : timeInWords(loop.nextRunAt, Date.now());
    return { scheduled: true, reason: `The service runs it ${when}. The next run is ${next}.` };
  }
  const reasons: [applies: unknown, reason: string][] = [
    [!isSelected(runtime, name), "DEVELOPER_DASHBOARD_CHECKERS leaves it out."],
    [isDisabled(collector), `It is disabled. To undo that: dashboard collector enable ${word}`],
    [scheduleOf(collector) === "manual" && expect_every, "It waits for results from elsewhere."],
    [configProblem(collector), "Its config has a mistake."],
    [!appliesHere(runtime, collector), "It runs in each watched project, and this is none."],
    [
      !cron && !interval && !collector.on_files,
      "It has no interval or cron, so it runs only by hand.",
    ],
    [scheduleOf(collector) === "manual", 'Its "schedule" is "manual".'],
    [!service, "The service is not running. Start it with: dashboard serve"],
  ];
  const otherwise = "It was stopped, or the service was started in a folder that does not have " +
    `it. Start it with: dashboard collector start ${word}`;
  return { scheduled: false, reason: reasons.find(([applies]) => applies)?.[1] ?? otherwise };
}

function lastRunOf(runtime: Runtime, collector: Collector, mask: Mask) {
  const summary = summarize(runtime, collector, 1);
  if (summary.state === "missing") return null;
  const lastError = failureHeadline(mask(readOutput(runtime, collector.name).stderr));
  return {
    at: summary.lastRunAt,
    state: summary.state,
    verdict: verdictOf(summary),
    exit_code: summary.exitCode,
    timed_out: summary.timedOut,
    duration_ms: summary.durationMs,
    message: mask(summary.message) || lastError,
    pending: summary.pending,
    notify_error: summary.notifyError,
  };
}

export async function explainCollector(runtime: Runtime, name: string) {
  const collector = findCollector(allCollectors(runtime, loadConfig(runtime)), name);
  const service = await askNearestService(socketLink, runtime, "state", {});
  const loop = { name, project: runtime.watchedProject };
  const runtimeOfLoop = await askNearestService(socketLink, runtime, "loopRuntime", loop);
  const problems = [configProblem(collector) ?? [], keyWarnings(collector)].flat();
  const hasPlace = !isFedFromOutside(collector);
  const place = hasPlace &&
    await placeOf(runtime, runtimeOfLoop ?? runtime, collector).catch((error) => {
      problems.push(explain(error) ?? messageOf(error));
    });
  const mask = await maskerFor(runtime, [(runtimeOfLoop ?? runtime).cwd]);
  const keys = keyOrigins(runtime, collector).map((it) => ({
    ...it,
    value: masked(it.key, it.value),
  }));
  return {
    name,
    keys: maskData(keys, mask),
    ...place && maskData(place, mask) || { folder: null, shell: null, variables: [] },
    ...scheduleReason(runtime, collector, service),
    last_run: lastRunOf(runtime, collector, mask),
    problems: [...new Set(problems)],
  };
}

export type Explanation = Awaited<ReturnType<typeof explainCollector>>;
