import { loadConfig } from "../../runtime/config/load.ts";
import type { Config } from "../../runtime/config/schema.ts";
import { explainOrThrow } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";

export type Settings = ReturnType<typeof settingsFrom>;

function settingsFrom(chosen: Config["inspect"], configError: string | null) {
  return {
    timeoutMs: 1000 * (Number(chosen?.timeout) || 10),
    deepBudgetMs: 1000 * (Number(chosen?.deep_budget) || 30),
    cacheMs: 1000 * Number(chosen?.cache_seconds ?? 30),
    probeUrl: chosen?.probe_url || "https://example.com/",
    dnsServer: chosen?.dns_server || null,
    shownVariables: chosen?.show_variables ?? [],
    ignored: chosen?.ignore ?? [],
    configError,
  };
}

/** A broken config is one more thing to report, not a reason to stop. */
export function loadSettings(runtime: Runtime): Settings {
  try {
    return settingsFrom(loadConfig(runtime).inspect, null);
  } catch (error) {
    return settingsFrom(undefined, explainOrThrow(error));
  }
}
