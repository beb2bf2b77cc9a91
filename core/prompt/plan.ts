// All that decides which indicators a prompt shows, apart from the stored records. It is plain
// data, so a writer in another process and another layer can draw that prompt's indicators too.
import type { Config } from "../../runtime/config/schema.ts";
import type { Layer, Runtime } from "../../runtime/types.ts";
import {
  allCollectors,
  type Collector,
  isDisabled,
  isSelected,
} from "../collectors/definitions.ts";
import { dockerIndicator } from "../indicators/docker.ts";
import {
  collectorIndicator,
  type Indicator,
  indicatorNameOf,
  isVisible,
} from "../indicators/record.ts";
import { storedByLayer, storedIndicator } from "../indicators/store.ts";
import { type Look, NEVER, type Segment, segmentOf } from "./segments.ts";

export interface PlanData {
  layers: Layer[];
  look: Look;
  /** The collector behind each configured indicator; null for one that is not selected. */
  owners: [name: string, owner: Collector | null][];
  /** It tells of this shell's PATH, whatever another process has stored under its name. */
  docker: Indicator;
}

export interface Row extends Segment {
  name: string;
  priority: number;
}

export function planData(runtime: Runtime, config: Config, look: Look): PlanData {
  const owners = allCollectors(runtime, config)
    .filter((collector) => collector.indicator && !isDisabled(collector))
    .map(({ name, indicator }): PlanData["owners"][number] => [
      indicatorNameOf({ name, indicator }),
      isSelected(runtime, name) ? { name, indicator } : null,
    ]);
  const docker = { ...dockerIndicator(runtime), updated_at: NEVER };
  return { layers: runtime.layers, look, owners, docker };
}

export class Plan {
  private readonly owners: Map<string, Collector | null>;

  constructor(readonly data: PlanData) {
    this.owners = new Map(data.owners);
  }

  /** The rows in order. Of two records with one name, the later counts. */
  rowsFrom(records: Indicator[]): Row[] {
    const stored = new Map(records.map((record) => [record.name, record]));
    const byName = [this.data.docker.name, ...stored.keys()].sort();
    return [...new Set([...this.owners.keys(), ...byName])]
      .flatMap((name) => this.rowOf(name, stored.get(name)) ?? [])
      .sort((a, b) => a.priority - b.priority);
  }

  /** `runtime` only says where state is kept; the layers are the plan's. */
  rows(runtime: Runtime): Row[] {
    return this.rowsFrom(storedByLayer({ ...runtime, layers: this.data.layers }).flat());
  }

  /** The row of one indicator, or null if it is not shown. */
  row(runtime: Runtime, name: string): Row | null {
    return this.rowOf(name, storedIndicator({ ...runtime, layers: this.data.layers }, name));
  }

  private indicator(name: string, stored?: Indicator): Indicator | null {
    const owner = this.owners.get(name);
    if (owner !== undefined) return owner && collectorIndicator(owner, stored);
    if (name === this.data.docker.name) return this.data.docker;
    return stored && !stored.managed_by_collector ? stored : null;
  }

  private rowOf(name: string, stored?: Indicator): Row | null {
    const indicator = this.indicator(name, stored);
    if (!indicator || !isVisible(indicator)) return null;
    const segment = segmentOf(indicator, this.data.look);
    return segment.text ? { name, priority: indicator.priority, ...segment } : null;
  }
}
