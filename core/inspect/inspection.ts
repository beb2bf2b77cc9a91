// A scan as the rest of the program sees it. Nothing leaves it without passing redaction.
import { attempt, UserError } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { collect, type Collected, timestampNow } from "./collect.ts";
import { type Diff, diffReports } from "./diff.ts";
import { lastScan, storeScan } from "./history.ts";
import { highest, type Level, LEVELS, reaches, type Tier, TIERS } from "./levels.ts";
import { privacyOf, redact } from "./redact.ts";
import { allSections } from "./registry.ts";
import { assemble } from "./report.ts";
import { loadSettings, type Scan } from "./scan.ts";
import type { Report } from "./schema.ts";
import type { Section } from "./section.ts";

export interface InspectOptions {
  tier?: Tier;
  deep?: boolean;
  systemRoot?: string;
}

export class Inspection {
  private readonly scan: Scan;
  private readonly known: Section[];
  private readonly results = new Map<string, Promise<Collected>>();
  private readonly timestamp = timestampNow();
  private readonly began = Date.now();
  private earlier?: Report | null;

  /** Each section is collected when it is first asked for. */
  constructor(readonly runtime: Runtime, options: InspectOptions = {}) {
    const { tier = "standard", deep = false, systemRoot = "/" } = options;
    const settings = loadSettings(runtime);
    // The settings that say where to reach out may be among those that could not be read.
    if (deep && settings.configError) throw new UserError(settings.configError);
    this.scan = { runtime, env: runtime.env, settings, tier, deep, systemRoot, secrets: new Set() };
    this.known = allSections(runtime);
  }

  get tier(): Tier {
    return this.scan.tier;
  }

  get isFresh(): boolean {
    return Date.now() - this.began < this.scan.settings.cacheMs;
  }

  /** The sections of this tier; a deep scan adds those that have something deep to do. */
  get sections(): Pick<Section, "name" | "title">[] {
    const { tier, deep } = this.scan;
    return this.known.filter((section) =>
      reaches(TIERS, tier, section.tier) || (deep && section.groups.some((group) => group.deep))
    );
  }

  /** Why there is no such section, if there is none. */
  unknown(name: string): string | null {
    const names = this.known.map((section) => section.name);
    if (names.includes(name)) return null;
    return `There is no section "${name}". The sections are: ${names.join(", ")}.`;
  }

  /** Collects one section anew, without reaching out. */
  refresh(name: string): void {
    this.results.set(name, collect({ ...this.scan, deep: false }, this.declared(name)));
  }

  /** `names` may go beyond the tier; none means all of its sections. */
  async report(level: Level, names: string[] = []): Promise<Report> {
    const wanted = names.length > 0 ? [...new Set(names)] : this.sections.map(({ name }) => name);
    const sections = wanted.map((name) => this.declared(name));
    const results = await Promise.all(sections.map((section) => this.resultOf(section)));
    const { tier, deep } = this.scan;
    const raw = assemble(
      { timestamp: this.timestamp, tier, deep, redact_level: "none" },
      results.map(({ section }) => section),
      results.flatMap(({ warnings }) => warnings),
    );
    return redact(raw, level, await privacyOf(this.scan));
  }

  /** Keeps this scan, less its secrets, for the next one to be compared with. */
  async remember(names?: string[]): Promise<void> {
    const report = await this.report("secrets", names);
    // A machine whose state folder is unusable needs its report most of all.
    attempt(() => storeScan(this.runtime, report, this.previous()));
  }

  /** The scan that was last remembered before this one. */
  previous(): Report | null {
    if (this.earlier === undefined) this.earlier = lastScan(this.runtime);
    return this.earlier;
  }

  /** Both sides are redacted alike, or all that one of them hides would seem to have changed. */
  async diff(other: Report, asked: Level, names?: string[]): Promise<Diff> {
    const level = highest(LEVELS, [asked, other.meta.redact_level]);
    const current = await this.report(level, names);
    return diffReports(redact(other, level, await privacyOf(this.scan)), current);
  }

  private declared(name: string): Section {
    const section = this.known.find((candidate) => candidate.name === name);
    if (!section) throw new UserError(this.unknown(name)!);
    return section;
  }

  private resultOf(section: Section): Promise<Collected> {
    const result = this.results.get(section.name) ?? collect(this.scan, section);
    this.results.set(section.name, result);
    return result;
  }
}
