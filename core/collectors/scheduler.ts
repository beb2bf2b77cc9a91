// Decides when each collector runs. It has no timer of its own: its owner calls `tick`.
import type { Assignment } from "./job.ts";
import { Lanes } from "./lanes.ts";
import { overlapOf } from "./settings.ts";
import { type Timetable, timetableOf } from "./timetable.ts";

/** A collector whose loop is running. */
export interface Loop {
  name: string;
  /** When it next starts, in epoch milliseconds; null if no time is set. */
  nextRunAt: number | null;
  /** Set when the home service runs it for this watched project. */
  project?: string;
}

export interface SchedulerDeps {
  now(): number;
  /** Never fails. */
  run(assignment: Assignment, signal: AbortSignal): Promise<void>;
  lastStart(assignment: Assignment): number | null;
}

interface Scheduled {
  assignment: Assignment;
  /** Null for a collector that is only run by hand. */
  timetable: Timetable | null;
  nextRunAt: number | null;
  /** Active runs, and those that wait for room. */
  runs: Set<Promise<void>>;
  stopping: AbortController;
  hasStarted: boolean;
  wasSlow: boolean;
}

/** A clock that is set back by more than this was wrong before, so cron times are worked out anew. */
const CLOCK_RESET_MS = 3 * 3_600_000;

/** Several projects can each have a collector of one name. */
function keyOf({ collector, project }: Assignment): string {
  return project ? `${project}\0${collector.name}` : collector.name;
}

export class Scheduler {
  private readonly entries = new Map<string, Scheduled>();
  private lastTickAt = 0;

  constructor(private readonly deps: SchedulerDeps, private readonly lanes = new Lanes()) {}

  /** Makes these the loops. Resolves once the runs of all other loops have been ended. */
  async assign(assignments: Assignment[]): Promise<void> {
    const wanted = new Set(assignments.map(keyOf));
    assignments.forEach((assignment) => this.loop(assignment));
    const unwanted = [...this.entries].filter(([key, entry]) =>
      entry.timetable && !wanted.has(key)
    );
    await Promise.all(unwanted.map(([key]) => this.end(key)));
  }

  /** Ends every run, those started by hand too. */
  async close(): Promise<void> {
    await Promise.all([...this.entries.keys()].map((key) => this.end(key)));
  }

  runNow(assignment: Assignment): void {
    this.launch(this.entries.get(keyOf(assignment)) ?? this.add(assignment), assignment);
  }

  /** Runs a loop's collector once its active runs have ended, and waits for it. */
  async runAfresh(assignment: Assignment): Promise<void> {
    const entry = this.entries.get(keyOf(assignment));
    if (!entry) return;
    await Promise.all(entry.runs);
    if (!entry.stopping.signal.aborted) this.launch(entry, entry.assignment);
    await Promise.all(entry.runs);
  }

  loops(): Loop[] {
    const looping = [...this.entries.values()].filter(({ timetable }) => timetable);
    return looping.map(({ assignment: { collector, project }, nextRunAt }) => {
      return { name: collector.name, nextRunAt, ...project && { project } };
    });
  }

  /** Starts what is due, and returns when the next run is. */
  tick(): number {
    const now = this.deps.now();
    if (now < this.lastTickAt) this.followClockBack(this.lastTickAt - now, now);
    this.lastTickAt = now;
    let soonest = Infinity;
    for (const entry of this.entries.values()) {
      if (entry.nextRunAt !== null && entry.nextRunAt <= now) {
        entry.nextRunAt = entry.timetable!.next(entry.nextRunAt, now);
        this.launch(entry, entry.assignment);
      }
      soonest = Math.min(soonest, entry.nextRunAt ?? Infinity);
    }
    return soonest;
  }

  private add(assignment: Assignment): Scheduled {
    const entry: Scheduled = {
      assignment,
      timetable: null,
      nextRunAt: null,
      runs: new Set(),
      stopping: new AbortController(),
      hasStarted: false,
      wasSlow: false,
    };
    this.entries.set(keyOf(assignment), entry);
    return entry;
  }

  /** An unchanged collector keeps its rhythm; a new or edited one starts afresh. */
  private loop(assignment: Assignment): void {
    const { collector, runtime } = assignment;
    const entry = this.entries.get(keyOf(assignment)) ?? this.add(assignment);
    const timetable = timetableOf(collector, runtime.env);
    const isUnchanged = entry.timetable && entry.timetable.periodMs === timetable.periodMs &&
      JSON.stringify(entry.assignment.collector) === JSON.stringify(collector);
    entry.assignment = assignment;
    if (isUnchanged) return;
    entry.timetable = timetable;
    entry.nextRunAt = timetable.first(this.deps.now(), () => this.deps.lastStart(assignment));
    entry.hasStarted = false;
  }

  private async end(key: string): Promise<void> {
    const entry = this.entries.get(key)!;
    this.entries.delete(key);
    entry.stopping.abort();
    await Promise.all(entry.runs);
  }

  private launch(entry: Scheduled, assignment: Assignment): void {
    if (entry.runs.size >= overlapOf(assignment.collector)) return;
    const { signal } = entry.stopping;
    const work = () => {
      this.noteStart(entry);
      return this.deps.run(assignment, signal);
    };
    const run = this.lanes.run(entry.wasSlow, signal, work).then((wasSlow) => {
      entry.wasSlow = wasSlow;
      entry.runs.delete(run);
    });
    entry.runs.add(run);
  }

  /** Counting from the first true start spreads out collectors that all had to queue for it. */
  private noteStart(entry: Scheduled): void {
    const periodMs = entry.timetable?.periodMs;
    if (periodMs && !entry.hasStarted) entry.nextRunAt = this.deps.now() + periodMs;
    entry.hasStarted = true;
  }

  private followClockBack(jumpMs: number, now: number): void {
    for (const entry of this.entries.values()) {
      if (entry.nextRunAt === null) continue;
      if (entry.timetable!.periodMs) entry.nextRunAt -= jumpMs;
      else if (jumpMs > CLOCK_RESET_MS) entry.nextRunAt = entry.timetable!.next(now, now);
    }
  }
}
