// Which collectors should be looping, as commands and the config have it.
import type { LiveRuntime } from "../../runtime/config/live-runtime.ts";
import { UserError } from "../../runtime/errors.ts";
import { type Collector, isDisabled, listCollectors, scheduleOf } from "./definitions.ts";
import { findCollector } from "./find.ts";
import type { Assignment } from "./job.ts";
import { loopProblem } from "./timetable.ts";

interface Member {
  collector: Collector;
  /** The folder and environment of whoever started it. */
  source: LiveRuntime;
  /** It was started by name, so it loops even if it has no schedule. */
  byName: boolean;
}

function collectorsOf(source: LiveRuntime): Collector[] {
  return listCollectors(source.runtime, source.config);
}

function isScheduled(collector: Collector): boolean {
  return !isDisabled(collector) && scheduleOf(collector) !== "manual";
}

/** The collector of this name, which must be fit to loop. */
export function startableCollector(collectors: Collector[], name: string): Collector {
  const collector = findCollector(collectors, name);
  if (isDisabled(collector)) {
    throw new UserError(`Collector "${name}" is disabled.`, 'Remove "disable" from its config.');
  }
  const problem = loopProblem(collector);
  if (problem) throw new UserError(problem);
  return collector;
}

export class Fleet {
  /** Why scheduled collectors are not looping as they are written. */
  problems: string[] = [];
  private readonly members = new Map<string, Member>();
  /** While all scheduled collectors are wanted, new ones join from here. */
  private followed: LiveRuntime | null = null;
  /** Stopped by name, which a change of config must not undo. */
  private readonly benched = new Set<string>();
  /** Forgotten whenever a member comes or goes. */
  private knownSources?: LiveRuntime[];

  names(): string[] {
    return [...this.members.keys()];
  }

  /** Every page asks, for the warning in its top bar. */
  sources(): LiveRuntime[] {
    return this.knownSources ??= this.findSources();
  }

  assignments(): Assignment[] {
    return Array.from(this.members.values(), ({ collector, source }) => {
      return { collector, runtime: source.runtime, config: source.config };
    });
  }

  /** Returns the names of the scheduled collectors, whether they were looping already or not. */
  startScheduled(source: LiveRuntime): string[] {
    this.followed ??= source;
    this.knownSources = undefined;
    this.benched.clear();
    this.followConfig();
    const scheduled = collectorsOf(this.followed).filter(isScheduled).map(({ name }) => name);
    return scheduled.filter((name) => this.members.has(name));
  }

  start(source: LiveRuntime, name: string): void {
    const collector = startableCollector(collectorsOf(source), name);
    this.benched.delete(name);
    if (!this.members.has(name)) this.members.set(name, { collector, source, byName: true });
    this.knownSources = undefined;
  }

  /** Tells whether it was looping. */
  stop(name: string): boolean {
    const wasLooping = this.members.delete(name);
    if (wasLooping) this.benched.add(name);
    this.knownSources = undefined;
    return wasLooping;
  }

  /** Returns the names of those that were looping. */
  stopAll(): string[] {
    const names = this.names();
    this.members.clear();
    this.followed = null;
    this.problems = [];
    this.knownSources = undefined;
    return names;
  }

  /** Drops, updates and adds loops as the config now has them. */
  followConfig(): void {
    const problems = new Set<string>();
    const isSound = (collector: Collector) => {
      const problem = loopProblem(collector);
      if (problem) problems.add(problem);
      return problem === null;
    };
    for (const source of this.sources()) this.update(source, isSound);
    if (this.followed) this.recruit(this.followed, isSound);
    this.problems = [...problems];
    this.knownSources = undefined;
  }

  private findSources(): LiveRuntime[] {
    const sources = Array.from(this.members.values(), ({ source }) => source);
    return [...new Set(this.followed ? [this.followed, ...sources] : sources)];
  }

  /** A collector that an edit has broken goes on as it was. */
  private update(source: LiveRuntime, isSound: (collector: Collector) => boolean): void {
    const current = new Map(collectorsOf(source).map((collector) => [collector.name, collector]));
    for (const [name, member] of this.members) {
      if (member.source !== source) continue;
      const collector = current.get(name);
      const stays = collector && (member.byName ? !isDisabled(collector) : isScheduled(collector));
      if (!stays) this.members.delete(name);
      else if (isSound(collector)) member.collector = collector;
    }
  }

  private recruit(source: LiveRuntime, isSound: (collector: Collector) => boolean): void {
    for (const collector of collectorsOf(source).filter(isScheduled)) {
      const { name } = collector;
      if (this.members.has(name) || this.benched.has(name) || !isSound(collector)) continue;
      this.members.set(name, { collector, source, byName: false });
    }
  }
}
