// Database profiles, saved queries, and running SQL.
export {
  cellText,
  describeFailure,
  ROLLED_BACK,
  summarise,
  toCsv,
  toJsonRecords,
} from "./cells.ts";
export { clearHistory, type Owner, readHistory, recordRun } from "./history.ts";
export {
  deleteProfile,
  draftProfile,
  listProfiles,
  loadProfile,
  type Profile,
  saveProfile,
} from "./profiles.ts";
export { runScript } from "./run.ts";
export { decodeSql, deleteSavedQuery, readSavedQuery, saveQuery } from "./files.ts";
export { readSchema } from "./schema.ts";
export { createDatabaseFile, projectDatabase } from "./target.ts";
export type { Result, Run } from "./types.ts";
export { isDatabaseUrl, settingsFromUrl, URL_VARIABLE } from "./url.ts";
