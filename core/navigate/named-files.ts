// The names by which users refer to files: the built-in ones and their own aliases.
import { ownValue } from "../../runtime/json.ts";
import { logFile, writableConfigFile, writablePagePath } from "../../runtime/layers/locations.ts";
import { aliases } from "../../runtime/layers/named-paths.ts";
import { expandHome, isAbsolute } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { serviceLog } from "../logs/places.ts";

/** The entries of `dashboard files`. An alias wins over a built-in name. */
export function namedFiles(runtime: Runtime): Record<string, string> {
  return {
    global_config: writableConfigFile(runtime),
    dashboard_index: writablePagePath(runtime, "index"),
    dashboard_log: serviceLog(runtime).file,
    collector_log: serviceLog(runtime).file,
    prompt_log: logFile(runtime, "prompt"),
    auth_log: logFile(runtime, "auth"),
    ...aliases(runtime, "file_aliases"),
  };
}

/** An absolute path, `~/x`, an alias or a built-in name. The file need not exist. */
export function resolveNamedFile(runtime: Runtime, name: string): string | null {
  const expanded = expandHome(name, runtime.home);
  return isAbsolute(expanded) ? expanded : ownValue(namedFiles(runtime), name) ?? null;
}
