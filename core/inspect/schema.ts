// The shape of a report. People keep these files and send them, so fields are only ever added.
import * as v from "valibot";
import { SEVERITIES } from "../findings/finding.ts";
import { LEVELS, TIERS } from "./levels.ts";

export const SCHEMA_VERSION = "1.0";

const text = v.string();
const textOrNull = v.nullable(text);

const rowSchema = v.object({
  group: text,
  label: text,
  value: textOrNull,
  status: v.optional(v.picklist(SEVERITIES)),
  note: v.optional(text),
  /** Why the value could not be learnt. */
  error: v.optional(text),
  /** What redaction must know of the value. The label of a `variable` is its name. */
  kind: v.optional(v.picklist(["variable", "secret", "personal", "version"])),
  /** It differs from one moment to the next, so a diff passes over it. */
  volatile: v.optional(v.boolean()),
});

const warningSchema = v.object({
  id: text,
  section: text,
  severity: v.picklist(["info", "warn", "fail"]),
  title: text,
  evidence: v.array(text),
  fix: text,
});

const sectionSchema = v.object({
  name: text,
  title: text,
  status: v.picklist(SEVERITIES),
  timestamp: text,
  tier: v.picklist(TIERS),
  deep: v.boolean(),
  partial: v.boolean(),
  error: textOrNull,
  rows: v.array(rowSchema),
});

export const reportSchema = v.object({
  schema_version: text,
  meta: v.object({
    timestamp: text,
    tier: v.picklist(TIERS),
    deep: v.boolean(),
    redact_level: v.picklist(LEVELS),
  }),
  summary: v.object({
    status: v.picklist(SEVERITIES),
    os: textOrNull,
    hostname: textOrNull,
    username: textOrNull,
    shell: textOrNull,
    runtimes: v.record(text, text),
    git: textOrNull,
    container: textOrNull,
    ci: textOrNull,
    warnings_count: v.number(),
    timestamp: text,
  }),
  warnings: v.array(warningSchema),
  sections: v.record(text, sectionSchema),
});

export type Report = v.InferOutput<typeof reportSchema>;
export type SectionReport = v.InferOutput<typeof sectionSchema>;
export type Warning = v.InferOutput<typeof warningSchema>;
export type ReportRow = v.InferOutput<typeof rowSchema>;
