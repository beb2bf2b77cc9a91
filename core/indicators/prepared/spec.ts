// All that decides which indicators a prompt shows, apart from the stored records. It is plain
// data, so a writer in another process and another layer can draw that prompt's indicators too.
import type { Layer, Runtime } from "../../../runtime/types.ts";
import { DOCKER, isDockerRecord } from "../docker.ts";
import { type CronLookup, overdueAfter } from "../overdue.ts";
import {
  collectorIndicator,
  type Indicator,
  type IndicatorSource,
  type IndicatorSources,
  isVisible,
} from "../record.ts";
import { storedByLayer, storedIndicator } from "../store.ts";
import { type PromptStyle, type Segment, segmentOf } from "./segments.ts";

export interface IndicatorSpecData {
  layers: Layer[];
  style: PromptStyle;
  sources: IndicatorSources;
  /** It tells of this shell's PATH, whatever another process has stored under its name. */
  docker: Indicator | null;
}

export interface Row extends Segment {
  name: string;
  priority: number;
}

export class IndicatorSpec {
  private readonly sources: Map<string, IndicatorSource | null>;

  /** `cronRunAfter` may be left out if no source has a cron schedule. */
  constructor(readonly data: IndicatorSpecData, private readonly cronRunAfter?: CronLookup) {
    this.sources = new Map(data.sources);
  }

  /** The rows in order. Of two records with one name, the later counts. */
  rowsFrom(records: Indicator[]): Row[] {
    const stored = new Map(records.map((record) => [record.name, record]));
    const byName = [DOCKER, ...stored.keys()].sort();
    return [...new Set([...this.sources.keys(), ...byName])]
      .flatMap((name) => this.rowOf(name, stored.get(name)) ?? [])
      .sort((a, b) => a.priority - b.priority);
  }

  /** `runtime` only says where state is kept; the layers are the spec's. */
  rows(runtime: Runtime): Row[] {
    return this.rowsFrom(storedByLayer(this.withOwnLayers(runtime)).flat());
  }

  /** The row of one indicator, or null if it is not shown. */
  row(runtime: Runtime, name: string): Row | null {
    return this.rowOf(name, storedIndicator(this.withOwnLayers(runtime), name));
  }

  private withOwnLayers(runtime: Runtime): Runtime {
    return { ...runtime, layers: this.data.layers, watchedProject: undefined };
  }

  private indicator(name: string, stored?: Indicator): Indicator | null {
    const source = this.sources.get(name);
    if (source !== undefined) return source && collectorIndicator(source, stored);
    if (name === DOCKER && (this.data.docker || !stored || isDockerRecord(stored))) {
      return this.data.docker;
    }
    return stored && !stored.managed_by_collector ? stored : null;
  }

  private rowOf(name: string, stored?: Indicator): Row | null {
    const indicator = this.indicator(name, stored);
    if (!indicator || !isVisible(indicator)) return null;
    const schedule = this.sources.get(name)?.runs;
    const overdue = overdueAfter(schedule, indicator.updated_at, this.cronRunAfter);
    const segment = segmentOf(indicator, this.data.style, overdue);
    return segment.text ? { name, priority: indicator.priority, ...segment } : null;
  }
}
