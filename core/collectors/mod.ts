// Finding collectors and reading their results.
export { runCheck } from "./checks/run.ts";
export { CHECK_KINDS, CHECK_OPTIONS, checkSchema, parseCheck } from "./checks/settings.ts";
export type { CollectorControl, Loop } from "./control.ts";
export { findCollector } from "./find.ts";
export { formatMetrics } from "./metrics.ts";
export {
  collectorFolder,
  type CollectorStatus,
  findFolder,
  type HistoryEntry,
  listStatuses,
  readHistory,
  readJob,
  readLog,
  readOutput,
  readStatus,
} from "./store.ts";
export { type CollectorSummary, epochMsOf, type RunState, stateOf, summarize } from "./summary.ts";
