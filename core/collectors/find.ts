import { UserError } from "../../runtime/errors.ts";
import { didYouMean } from "../../runtime/text/suggest.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Collector, listCollectors } from "./definitions.ts";
import { findFolder } from "./store.ts";

export function findCollector(collectors: Collector[], name: string): Collector {
  const found = collectors.find((collector) => collector.name === name);
  if (found) return found;
  const guess = didYouMean(name, collectors.map((collector) => collector.name));
  throw new UserError(
    `Unknown collector "${name}".`,
    guess ?? "See the collectors with: dashboard status",
  );
}

/** One that only `write-result` knows has results but no config. */
export function assertCollector(runtime: Runtime, name: string): void {
  if (!findFolder(runtime, name)) findCollector(listCollectors(runtime), name);
}
