// The environment inspector and its reports.
export { RecentInspections } from "./cache.ts";
export { type Diff, diffTitle, isUnchanged } from "./diff.ts";
export { readReport } from "./history.ts";
export { Inspection } from "./inspection.ts";
export { cautionOf, groupsOf, stampOf, summaryFacts, tally } from "./report.ts";
export type { Report, ReportRow, SectionReport, Warning } from "./schema.ts";
