// Which collectors own an indicator. Loading and checking the config is a fifth of a prompt's own
// time, so the answer is kept in the state folder for as long as the config files are unchanged.
import { configSources, stampOfSources } from "../../runtime/config/sources.ts";
import { attempt } from "../../runtime/errors.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { readStoredJson, writeJson } from "../../runtime/files/store.ts";
import { isObject, toJson } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { labelledStateFolder, stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { IndicatorSources } from "../indicators/record.ts";

const SOURCES_FILE = "indicator-owners.json";

/** Names all that the sources depend on. */
function sourcesStamp(runtime: Runtime): string {
  const selection = runtime.env.DEVELOPER_DASHBOARD_CHECKERS ?? "";
  const files = stampOfSources(configSources(runtime));
  return [VERSION, selection, Boolean(runtime.watchedProject), files].join("\n");
}

export function cachedSources(runtime: Runtime): IndicatorSources | undefined {
  const known = readStoredJson(join(stateFolders(runtime).at(-1)!, SOURCES_FILE));
  const isCurrent = isObject(known) && known.stamp === sourcesStamp(runtime);
  return isCurrent && Array.isArray(known.owners) ? known.owners : undefined;
}

/** Reads the sources from the config. It is passed in so that it is loaded only when needed. */
export type SourceReader = () => Promise<(runtime: Runtime) => IndicatorSources>;

/** Undefined while the config is broken. */
export async function refreshSources(runtime: Runtime, load: SourceReader) {
  const read = await load();
  const stamp = attempt(() => sourcesStamp(runtime));
  const owners = attempt(() => read(runtime));
  if (!owners) return undefined;
  attempt(() => {
    const file = join(labelledStateFolder(runtime), SOURCES_FILE);
    writeJson(file, { stamp, owners }, { volatile: true });
  });
  // With its keys in the stored order, or the next prompt would prepare a second file for it.
  return JSON.parse(toJson(owners)) as IndicatorSources;
}
