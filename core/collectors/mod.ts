// Finding collectors and reading their results.
export type { Loop } from "./scheduler.ts";
export { findCollector } from "./find.ts";
export { MAX_HISTORY_DAYS } from "./history/archive.ts";
export {
  HistoryReport,
  type Period,
  roundForPeople,
  shareInWords,
  type ValueSummary,
} from "./history/report.ts";
export type { HistoryEntry } from "./history/runs.ts";
export {
  COMMON_FIELDS,
  type Field,
  FIELDS,
  type Source,
  sourceOf,
  SOURCES,
} from "./manage/fields.ts";
export { isJudged } from "./results/judge.ts";
export { PRINTED_VALUE, type Value, valueInWords } from "./results/result.ts";
export { formatMetrics } from "./metrics.ts";
export {
  collectorFolder,
  type CollectorStatus,
  findFolder,
  listStatuses,
  readHistory,
  readJob,
  readLog,
  readOutput,
  readStatus,
  type RunState,
  stateOf,
} from "./store.ts";
export { type CollectorSummary, epochMsOf, summarize, type Verdict, verdictOf } from "./summary.ts";
export { assertValuesValid, intervalMsOf, isFedFromOutside } from "./settings.ts";
