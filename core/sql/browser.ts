// What the SQL workspace's browser code shares with the service.
export {
  cellKind,
  cellText,
  describePlace,
  ROLLED_BACK,
  summarise,
  toCsv,
  toJsonRecords,
} from "./cells.ts";
export type { HistoryEntry } from "./history.ts";
export { type Sort, sortRows } from "./order.ts";
export type { ProfileView } from "./profiles.ts";
export type { Schema } from "./schema.ts";
export { statementRanges } from "./split.ts";
export {
  type Cell,
  type Column,
  DEFAULT_PORTS,
  type Driver,
  type Failure,
  type Result,
  type Run,
  type Table,
} from "./types.ts";
export { destructiveStatements, mayHoldPassword } from "./risks.ts";
export type { Settings } from "./settings.ts";
export { settingsFromUrl } from "./url.ts";
