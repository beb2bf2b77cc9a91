import { UserError } from "../../runtime/errors.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Collector } from "./definitions.ts";

export function unknownCollector(name: string, known: string[]): UserError {
  const [nearest] = nearestNames(name, known);
  return new UserError(
    `Unknown collector "${name}".`,
    nearest ? `Did you mean ${nearest}?` : "See the collectors with: dashboard status",
  );
}

export function findCollector(collectors: Collector[], name: string): Collector {
  const found = collectors.find((collector) => collector.name === name);
  if (found) return found;
  throw unknownCollector(name, collectors.map((collector) => collector.name));
}
