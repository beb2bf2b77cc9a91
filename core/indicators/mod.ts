// Reading indicators. This is on the prompt's path, so keep it light.
export { type CronLookup, OVERDUE_GLYPH, overdueAfter, type RunSchedule } from "./overdue.ts";
export { pageStatus, statusRow } from "./page-status.ts";
export {
  collectorIndicator,
  type Indicator,
  indicatorNameOf,
  type IndicatorSource,
  type IndicatorSources,
  isVisible,
} from "./record.ts";
export { colourOf, glyphOf, healthOf } from "./status-words.ts";
export { inOrder, storedByLayer, storedIndicator, storedIndicators } from "./store.ts";
