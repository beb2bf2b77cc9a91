import type { CollectorConfig } from "../../runtime/config/collector-schema.ts";
import { isOn, toFlag } from "../../runtime/json.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { RunSchedule } from "./overdue.ts";

/** An indicator as it is stored and printed. */
export interface Indicator {
  name: string;
  label: string;
  icon: string;
  status: string;
  priority: number;
  prompt_visible: 0 | 1;
  /** In epoch seconds. */
  updated_at: number;
  /** What the top bar shows in place of the icon. */
  alias?: string;
  /** What the top bar shows in place of the status glyph. */
  page_status_icon?: string;
  collector_name?: string;
  managed_by_collector?: 1;
  icon_template?: string;
  /** Its collector has stopped running. This is worked out for each reader, and never stored. */
  overdue?: true;
}

/** What an indicator needs to know of the collector behind it. */
export interface IndicatorSource extends Pick<CollectorConfig, "name" | "indicator"> {
  /** Absent for a manual collector. */
  runs?: RunSchedule;
}

/** The collector behind each configured indicator; null for one that is not selected. */
export type IndicatorSources = [name: string, source: IndicatorSource | null][];

export const DEFAULT_PRIORITY = 999;

function optionalText(value: unknown): string | undefined {
  return value === null || value === undefined || value === "" ? undefined : String(value);
}

function priorityOf(value: unknown): number {
  const priority = Number(optionalText(value));
  return Number.isFinite(priority) ? priority : DEFAULT_PRIORITY;
}

/** A sound record from a stored one, which a script may have written with keys left out. */
export function fromStored(stored: Record<string, unknown>, fallbackName: string): Indicator {
  const name = optionalText(stored.name) ?? fallbackName;
  return {
    ...stored,
    name,
    label: optionalText(stored.label) ?? name,
    icon: optionalText(stored.icon) ?? "",
    status: optionalText(stored.status) ?? "",
    priority: priorityOf(stored.priority),
    prompt_visible: toFlag(isOn(stored.prompt_visible ?? 1)),
    updated_at: Number(stored.updated_at) || 0,
  };
}

export function indicatorNameOf(collector: IndicatorSource): string {
  return collector.indicator?.name || collector.name;
}

/** A collector's indicator: its looks from the config, its state from the `stored` record. */
export function collectorIndicator(collector: IndicatorSource, stored?: Indicator): Indicator {
  const settings = collector.indicator ?? {};
  const name = indicatorNameOf(collector);
  const icon = optionalText(settings.icon) ?? "";
  const template = icon.includes("[%") ? icon : undefined;
  const renderedIcon = stored?.icon_template === template ? stored?.icon : undefined;
  return {
    name,
    label: optionalText(settings.label) ?? name,
    icon: template ? renderedIcon ?? "" : icon,
    icon_template: template,
    alias: optionalText(settings.alias),
    page_status_icon: optionalText(settings.page_status_icon),
    priority: priorityOf(settings.priority),
    prompt_visible: toFlag(isOn(settings.prompt_visible ?? 1)),
    collector_name: collector.name,
    managed_by_collector: 1,
    status: stored?.status ?? "missing",
    updated_at: stored?.updated_at ?? epochSeconds(),
  };
}

export function isVisible(indicator: Indicator): boolean {
  return indicator.prompt_visible === 1;
}
