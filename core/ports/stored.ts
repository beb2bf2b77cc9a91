// The ports of each checkout, as the home service last saw them. This is on the prompt's path.
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject, ownValue } from "../../runtime/json.ts";
import { homeLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";

/** Holds `{"/path/of/checkout": [3000]}`. It is written only on a change, and goes with the service. */
export function portsFile(runtime: Runtime): string {
  return join(stateFolderPath(runtime, homeLayer(runtime)), "ports.json");
}

export function storedPorts(runtime: Runtime, checkout: string): number[] {
  const stored = readStoredJson(portsFile(runtime));
  const ports = isObject(stored) ? ownValue(stored, checkout) : null;
  return Array.isArray(ports) ? ports.filter(Number.isInteger) : [];
}
