// Says why a path led nowhere, and what is there instead.
import { nearestNames } from "../../runtime/text/suggest.ts";
import { ExactNumber, isMap } from "./exact-json.ts";
import { formatTrail, type Walk } from "./path.ts";

const MAX_KEYS_LISTED = 40;

function describeKeys(missing: string, keys: string[]): string {
  if (keys.length === 0) return "It has no keys.";
  const listed = keys.toSorted().slice(0, MAX_KEYS_LISTED).map((key) => formatKey(key));
  if (keys.length > listed.length) listed.push(`and ${keys.length - listed.length} more`);
  const [nearest] = missing.length > 2 ? nearestNames(missing, keys) : [];
  const guess = nearest ? ` Did you mean ${formatKey(nearest)}?` : "";
  return `The keys there are: ${listed.join(", ")}.${guess}`;
}

function formatKey(key: string): string {
  return /^[\w.-]+$/.test(key) ? key : JSON.stringify(key);
}

function kindOf(scalar: unknown): string {
  if (scalar === null) return "null";
  return scalar instanceof ExactNumber ? "a number" : `a ${typeof scalar}`;
}

export function explainMissing({ value, trail, missing = "" }: Walk, name: string): string {
  const place = trail.length > 0 ? `at ${formatTrail(trail)} in ${name}` : `in ${name}`;
  const wanted = JSON.stringify(missing);
  if (isMap(value)) {
    return `There is no key ${wanted} ${place}. ${describeKeys(missing, Object.keys(value))}`;
  }
  if (!Array.isArray(value)) {
    return `There is no key ${wanted} ${place}: that is ${kindOf(value)}, which has no keys.`;
  }
  const range = value.length > 0 ? `has the indexes 0 to ${value.length - 1}` : "is empty";
  return `There is no item ${wanted} ${place}: that list ${range}.`;
}
