// Which collectors own an indicator. Loading and checking the config is a fifth of a prompt's own
// time, so the answer is kept in the state folder for as long as the config files are unchanged.
import { configSources, stampOfSources } from "../../runtime/config/sources.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Collector } from "../collectors/definitions.ts";

/** The collector behind each configured indicator; null for one that is not selected. */
export type IndicatorSources = [name: string, source: Collector | null][];

export const SOURCES_FILE = "indicator-owners.json";

/** Names all that the owners depend on. */
export function sourcesStamp(runtime: Runtime): string {
  const selection = runtime.env.DEVELOPER_DASHBOARD_CHECKERS ?? "";
  return [VERSION, selection, stampOfSources(configSources(runtime))].join("\n");
}

export function cachedSources(runtime: Runtime): IndicatorSources | undefined {
  const known = readStoredJson(join(stateFolders(runtime).at(-1)!, SOURCES_FILE));
  const isCurrent = isObject(known) && known.stamp === sourcesStamp(runtime);
  return isCurrent && Array.isArray(known.owners) ? known.owners : undefined;
}
