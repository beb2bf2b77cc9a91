// The collectors of a snapshot: those of the current folder, and those of each watched project.
import { Cache } from "../../runtime/cache.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { attempt, errorText } from "../../runtime/errors.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { withHomeLayerOnly } from "../../runtime/layers/locations.ts";
import { inertRuntime } from "../../runtime/load.ts";
import { withoutTerminalCodes } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import {
  appliesHere,
  type Collector,
  isDisabled,
  listCollectors,
  projectCollectors,
} from "../collectors/definitions.ts";
import type { Loop } from "../collectors/scheduler.ts";
import { readOutput } from "../collectors/store.ts";
import { type CollectorSummary, summarize } from "../collectors/summary.ts";
import { collectorIndicator, indicatorNameOf } from "../indicators/record.ts";
import { storedIndicator } from "../indicators/store.ts";
import { runHeadline, shortHeadline } from "../logs/errors.ts";
import type { Project } from "../projects/find.ts";
import { maskerFor } from "../redact/known.ts";
import { askNearestService } from "../service/places.ts";
import type { ServiceLink, ServiceState } from "../service/verbs.ts";
import type { Reading } from "./snapshot.ts";

export interface CollectorState extends CollectorSummary {
  collector: Collector;
  /** Set while the service runs it by itself. */
  loop?: Loop;
  /** It runs in each watched project, and this folder is in none. */
  runsElsewhere: boolean;
}

export interface Check {
  name: string;
  label: string;
  /** What its indicator shows in the prompt; null if it has none. */
  chip: string | null;
  state: CollectorSummary["state"];
  /** One line from the last run. */
  note: string;
  lastRunAt: number | null;
}

export interface Watch {
  checks: Check[];
  /** Why its collectors, or some of them, do not run. */
  problem: string | null;
}

/** The service's loops whose results this folder sees. */
export function loopsHere({ watchedProject }: Runtime, service: ServiceState | null): Loop[] {
  return service?.loops.filter(({ project }) => !project || project === watchedProject) ?? [];
}

export async function readCollectors(reading: Reading): Promise<CollectorState[]> {
  const { runtime, runs = 1 } = reading;
  const loops = new Map(
    loopsHere(runtime, await reading.part("service")).map((it) => [it.name, it]),
  );
  const config = reading.config ??
    (loops.size > 0 ? attempt(() => loadConfig(runtime)) : loadConfig(runtime));
  // With a broken config, the loops that still run are all that is known.
  const collectors: Collector[] = config
    ? listCollectors(runtime, config)
    : Array.from(loops.keys(), (name) => ({ name, schedule: "last good config" }));
  return collectors.map((collector) => ({
    ...summarize(runtime, collector, runs),
    collector,
    loop: loops.get(collector.name),
    runsElsewhere: !appliesHere(runtime, collector),
  }));
}

/** How, where and when a collector runs, how it last ended, and what to do about that. */
export async function explainCollector(link: ServiceLink, runtime: Runtime, name: string) {
  const { explanationOf } = await import("../collectors/why.ts");
  const service = await askNearestService(link, runtime, "state", {});
  const loop = loopsHere(runtime, service).findLast((it) => it.name === name);
  const wanted = { name, project: runtime.watchedProject };
  const loopRuntime = await askNearestService(link, runtime, "loopRuntime", wanted);
  return await explanationOf(runtime, name, { isServing: service !== null, loop, loopRuntime });
}

const MAX_START_LENGTH = 20_000;

/** One line from a run: its error if it failed, else the start of what it printed. */
export function outputHeadline(output: { stdout: string; stderr: string }, state: string): string {
  if (state === "error") return runHeadline(output);
  const start = withoutTerminalCodes(output.stdout.slice(0, MAX_START_LENGTH)).trim();
  // The first line of indented JSON is a lone bracket.
  return shortHeadline(/^[[{]\n/.test(start) ? start.replace(/\s+/g, " ") : start.split("\n")[0]);
}

/** Finding the secrets reads files, so it is done once for each run. */
const notes = new Cache<string>({ maxEntries: 5000 });

/** Masks before it cuts, since half a secret is no longer recognised. */
async function noteOf(runtime: Runtime, { name, state, message, lastRunAt }: CollectorSummary) {
  if (state === "missing") return "";
  const [key, stamp] = [`${runtime.cwd}\0${name}`, [lastRunAt, state, message]];
  const known = notes.get(key, stamp);
  if (known !== undefined) return known;
  const mask = await maskerFor(runtime);
  if (message) return notes.set(key, mask(message), stamp);
  const { stdout, stderr } = readOutput(runtime, name);
  return notes.set(
    key,
    outputHeadline({ stdout: mask(stdout), stderr: mask(stderr) }, state),
    stamp,
  );
}

async function checkOf(runtime: Runtime, collector: Collector): Promise<Check> {
  const { name } = collector;
  const summary = summarize(runtime, collector, 1);
  const { state, lastRunAt } = summary;
  const stored = storedIndicator(runtime, indicatorNameOf(collector));
  const { label, icon, prompt_visible } = collectorIndicator(collector, stored);
  return {
    name,
    label,
    chip: collector.indicator && prompt_visible ? icon || label : null,
    state,
    note: await noteOf(runtime, summary),
    lastRunAt,
  };
}

/** All but what the home runs anyway. `runtime` is the project's. Fails if its config is broken. */
export async function projectChecks(runtime: Runtime): Promise<Check[]> {
  const ofHome = attempt(() => listCollectors(withHomeLayerOnly(runtime))) ?? [];
  const enabled = projectCollectors(runtime, loadConfig(runtime), ofHome)
    .filter((collector) => !isDisabled(collector));
  return await Promise.all(enabled.map((collector) => checkOf(runtime, collector)));
}

async function readWatch(path: string, { callerEnv }: Runtime): Promise<Watch> {
  try {
    const runtime = await inertRuntime(path, callerEnv);
    const untrusted = runtime.leftOut.length > 0 &&
      `Not trusted yet: run ${builtInCall(runtime, "trust")} there.`;
    return {
      checks: await projectChecks(runtime),
      problem: runtime.envErrors[0] ?? (untrusted || null),
    };
  } catch (error) {
    return { checks: [], problem: errorText(error) };
  }
}

export async function readWatches({ runtime }: Reading, watched: Project[]) {
  const watches: Record<string, Watch> = {};
  for (const { path } of watched) watches[path] = await readWatch(path, runtime);
  return watches;
}
