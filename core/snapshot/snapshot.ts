// The one model of what is going on. The terminal, the page, agents and the prompt only present it.
import type { Config } from "../../runtime/config/schema.ts";
import { explainOrThrow } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Indicator } from "../indicators/record.ts";
import type { PortOptions } from "../ports/list.ts";
import { listProcesses, type ProcessStatus } from "../processes/state.ts";
import type { Project } from "../projects/find.ts";
import { askNearestService } from "../service/places.ts";
import type { ServiceLink, ServiceState } from "../service/verbs.ts";
import type { CollectorState, Watch } from "./collectors.ts";
import type { ProjectState } from "./git.ts";
import type { ProjectPort } from "./ports.ts";
import { Refresher } from "./refresher.ts";

interface Parts {
  /** The service whose results this folder sees; null if none runs. */
  service: ServiceState | null;
  /** Those that apply in this folder, in the config's order. */
  collectors: CollectorState[];
  indicators: Indicator[];
  /** The dev processes of every project. */
  processes: ProcessStatus[];
  /** Most recently touched first. */
  projects: ProjectState[];
  ports: ProjectPort[];
  /** By the path of each watched project. */
  watches: Record<string, Watch>;
}

export type Part = keyof Parts;

export type Snapshot<P extends Part = Part> = Pick<Parts, P> & {
  /** Why a part is empty. One that fails leaves the others whole. */
  errors: Partial<Record<Part, string>>;
};

export interface SnapshotOptions {
  runtime: Runtime;
  /** Without it, nothing is known of the service or its loops. */
  link?: ServiceLink;
  /** By default it is read from the files. */
  config?: Config;
  /** The service's, which keeps what is costly to read. Without it, all is read now. */
  refresher?: Refresher;
  /** How long to wait for the service's refresher, before taking what it has. */
  waitMs?: number;
  /** Only these projects, in place of all that are found. */
  among?: Project[];
  ports?: PortOptions;
  /** How many of each collector's runs. */
  runs?: number;
}

export interface Reading extends SnapshotOptions {
  refresher: Refresher;
  /** Another part of the same snapshot. */
  part<P extends Part>(name: P): Promise<Parts[P]>;
}

type Reader<Value> = { empty: Value; read(reading: Reading): Value | Promise<Value> };

// Collectors are loaded late, since `projects` and the prompt have no use for them.
const READERS: { [P in Part]: Reader<Parts[P]> } = {
  service: {
    empty: null,
    read: ({ link, runtime }) => link ? askNearestService(link, runtime, "state", {}) : null,
  },
  collectors: {
    empty: [],
    read: async (reading) => (await import("./collectors.ts")).readCollectors(reading),
  },
  indicators: {
    empty: [],
    read: async ({ runtime, config }) =>
      (await import("../collectors/indicators.ts")).listIndicators(runtime, config),
  },
  processes: { empty: [], read: ({ runtime }) => listProcesses(runtime) },
  projects: { empty: [], read: (reading) => reading.refresher.projects(reading) },
  ports: { empty: [], read: (reading) => reading.refresher.ports(reading) },
  watches: { empty: {}, read: (reading) => reading.refresher.watches(reading) },
};

/** Reads the named parts, and no others than those need. */
export async function takeSnapshot<P extends Part>(
  parts: readonly P[],
  options: SnapshotOptions,
): Promise<Snapshot<P>> {
  const errors: Snapshot["errors"] = {};
  const started = new Map<Part, Promise<unknown>>();
  const reading: Reading = {
    ...options,
    refresher: options.refresher ?? new Refresher(),
    waitMs: options.refresher ? options.waitMs ?? 0 : undefined,
    part<Name extends Part>(name: Name) {
      const { read, empty } = READERS[name];
      const value = started.get(name) ?? Promise.try(read, reading).catch((error) => {
        errors[name] = explainOrThrow(error);
        return empty;
      });
      started.set(name, value);
      return value as Promise<Parts[Name]>;
    },
  };
  const entries = await Promise.all(parts.map(async (name) => [name, await reading.part(name)]));
  return { ...Object.fromEntries(entries), errors };
}
