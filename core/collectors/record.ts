// Writing a run down. Each step happens under the lock of the collector's folder.
import { holdShared, withLock } from "../../runtime/files/locks.ts";
import { readBytesOrNull } from "../../runtime/files/read.ts";
import { appendRotating } from "../../runtime/files/rotating.ts";
import { readStoredJson, writeFile, writeJson } from "../../runtime/files/store.ts";
import { isObject, toFlag, toJson } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { recordChanges } from "../../runtime/state/changes.ts";
import { labelledStateFolder } from "../../runtime/state/folders.ts";
import { epochSeconds, localTimestamp } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Collector, isDisabled, scheduleOf } from "./definitions.ts";
import { formatEntry, hasRotation } from "./log.ts";
import {
  ACTIVE_LOCK,
  collectorFolder,
  type CollectorStatus,
  type HistoryEntry,
  statusIn,
} from "./store.ts";

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
  timedOut: boolean;
}

const VOLATILE = { volatile: true };
/** Room for more entries than `HISTORY_LENGTH`. */
const HISTORY_BYTES = 32 << 10;
const LOG_BYTES = 512 << 10;
/** With rules of its own, the size is only a guard against filling the disk. */
const ROTATED_LOG_BYTES = 32 << 20;
const NUMBER = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\s*$/i;

const NEVER_RUN = {
  active_runs: 0,
  last_exit_code: null,
  last_success: null,
  timed_out: 0,
  last_run: null,
  last_started_at: null,
  last_completed_at: null,
  last_success_at: null,
  last_failure_at: null,
} as const;

function numberIn(stdout: string): number | null {
  const value = stdout.length < 100 && NUMBER.test(stdout) ? Number(stdout) : NaN;
  return Number.isFinite(value) ? value : null;
}

/** Most runs print what the last one did, and reading costs far less than replacing. */
function writeIfChanged(path: string, text: string): void {
  const old = readBytesOrNull(path);
  if (!old || new TextDecoder().decode(old) !== text) writeFile(path, text, VOLATILE);
}

function writeJob(path: string, job: object): void {
  const stored = readStoredJson(path);
  if (isObject(stored) && toJson({ ...stored, updated_at: undefined }) === toJson(job)) return;
  writeJson(path, { ...job, updated_at: localTimestamp() }, VOLATILE);
}

/** One run in the store, from its start to its end. */
export class RunRecord {
  private readonly startedAt = new Date();
  private readonly stopwatch = performance.now();
  private activeLock?: Deno.FsFile;

  constructor(private readonly runtime: Runtime, private readonly collector: Collector) {}

  /** Shows the run as active. A result that comes from elsewhere is just finished. */
  begin(job: object): void {
    this.update((folder, { active_runs }) => {
      writeJob(join(folder, "job.json"), job);
      this.activeLock = holdShared(join(folder, ACTIVE_LOCK));
      return { active_runs: active_runs + 1, last_started_at: localTimestamp(this.startedAt) };
    });
  }

  /** Returns the status as it was before this result. */
  finish(outcome: Outcome): CollectorStatus {
    const time = localTimestamp();
    return this.update((folder, before) => {
      this.writeOutput(folder, time, outcome);
      return {
        ...this.leave(before),
        last_exit_code: outcome.code,
        last_success: toFlag(outcome.code === 0),
        timed_out: toFlag(outcome.timedOut),
        last_run: time,
        last_completed_at: time,
        [outcome.code === 0 ? "last_success_at" : "last_failure_at"]: time,
      };
    });
  }

  /** A run that was stopped has no result: it says nothing about what the collector watches. */
  abandon(): void {
    this.update((_folder, before) => this.leave(before));
  }

  [Symbol.dispose](): void {
    this.activeLock?.close();
    this.activeLock = undefined;
  }

  private leave({ active_runs }: CollectorStatus): Partial<CollectorStatus> {
    if (!this.activeLock) return { last_started_at: localTimestamp(this.startedAt) };
    return { active_runs: Math.max(0, active_runs - 1) };
  }

  private writeOutput(folder: string, time: string, outcome: Outcome): void {
    const { code, stdout, stderr, timedOut } = outcome;
    const files = { stdout, stderr, combined: stdout + stderr, last_run: `${time}\n` };
    for (const [file, text] of Object.entries(files)) writeIfChanged(join(folder, file), text);
    const logBytes = hasRotation(this.collector) ? ROTATED_LOG_BYTES : LOG_BYTES;
    appendRotating(join(folder, "log"), formatEntry(this.collector.name, time, outcome), logBytes);
    const entry: HistoryEntry = {
      at: Date.now(),
      duration_ms: Math.round(performance.now() - this.stopwatch),
      exit_code: code,
      ok: code === 0,
      timed_out: timedOut,
      value: numberIn(stdout),
    };
    appendRotating(join(folder, "history"), `${JSON.stringify(entry)}\n`, HISTORY_BYTES);
  }

  private update(change: (folder: string, before: CollectorStatus) => Partial<CollectorStatus>) {
    const { collector } = this;
    const state = labelledStateFolder(this.runtime);
    const folder = collectorFolder(state, collector.name);
    const before = withLock(folder, () => {
      const before = { ...NEVER_RUN, ...statusIn(folder) } as CollectorStatus;
      const changed = { ...before, ...change(folder, before) };
      const status: CollectorStatus = {
        ...changed,
        name: collector.name,
        enabled: toFlag(!isDisabled(collector)),
        schedule: scheduleOf(collector),
        running: toFlag(changed.active_runs > 0),
        updated_at_epoch: epochSeconds(),
      };
      writeJson(join(folder, "status.json"), status, VOLATILE);
      return before;
    });
    recordChanges(state, "collector", [collector.name]);
    return before;
  }
}
