// Runs one section. Whatever fails or hangs in it costs a row, never the section or the scan.
import { within } from "../../runtime/deadline.ts";
import { UserError } from "../../runtime/errors.ts";
import { worstSeverity } from "../findings/finding.ts";
import { reaches, TIERS } from "./levels.ts";
import { type Scan, seconds } from "./scan.ts";
import type { ReportRow, SectionReport, Warning } from "./schema.ts";
import {
  errorRow,
  type Group,
  type Insight,
  type Scope,
  type Section,
  type SectionFinding,
} from "./section.ts";

export interface Collected {
  section: SectionReport;
  warnings: Warning[];
}

export function timestampNow(): string {
  return new Date().toISOString().replace(/\.\d+/, "");
}

function applies(scan: Scan, { tier = "minimal", deep }: Scope): boolean {
  return deep ? scan.deep : reaches(TIERS, scan.tier, tier);
}

async function inTime<T>(scan: Scan, { deep }: Scope, work: () => T | Promise<T>): Promise<T> {
  const limit = deep ? scan.settings.deepBudgetMs : scan.settings.timeoutMs;
  const result = await within({ timeoutMs: limit }, Promise.try(work));
  if (result === null) throw new UserError(`No answer in ${seconds(limit)}.`);
  return result;
}

async function rowsOf(scan: Scan, group: Group): Promise<ReportRow[]> {
  const rows = await inTime(scan, group, () => group.rows(scan))
    .catch((error) => [errorRow(group.title, error)]);
  return rows.map((row) => ({ ...row, group: row.group ?? group.title }));
}

async function findingsOf(scan: Scan, [id, insight]: [string, Insight]): Promise<SectionFinding[]> {
  const { severity, title, fix } = insight;
  const evidence = await inTime(scan, insight, () => insight.evidence(scan));
  return evidence.length > 0 ? [{ id, severity, title, evidence, fix }] : [];
}

function incomplete(title: string, errors: string[]): SectionFinding[] {
  if (errors.length === 0) return [];
  return [{
    id: "incomplete",
    severity: "warn",
    title: `${title} could not be inspected in full`,
    evidence: errors,
    fix: "Fix what is named here. If it is only slow, raise inspect.timeout or " +
      "inspect.deep_budget in the config.",
  }];
}

export async function collect(scan: Scan, declared: Section): Promise<Collected> {
  const { name } = declared;
  const timestamp = timestampNow();
  const inScope = (scope: Scope) => applies(scan, scope);
  const insights = Object.entries(declared.insights ?? {}).filter(([, it]) => inScope(it));
  const [groups, checks, learnt] = await Promise.all([
    Promise.all(declared.groups.filter(inScope).map((group) => rowsOf(scan, group))),
    Promise.allSettled(insights.map((each) => findingsOf(scan, each))),
    // Its rows report the same failure.
    declared.learn?.(scan).catch(() => undefined),
  ]);
  const rows = groups.flat();
  const title = learnt?.title ?? declared.title;
  const unchecked = checks.filter((check) => check.status === "rejected")
    .map(({ reason }) => errorRow(title, reason));
  const errors = [...new Set([...rows, ...unchecked].flatMap(({ error }) => error ?? []))];
  const warnings = checks.flatMap((check) => check.status === "fulfilled" ? check.value : [])
    .concat(learnt?.findings ?? [], incomplete(title, errors))
    .filter(({ id }) => !scan.settings.ignored.includes(id))
    .map((finding) => ({ ...finding, section: name }));
  const worst = worstSeverity(warnings);
  const status = worst === "info" ? "pass" : worst;
  const { tier, deep } = scan;
  const outcome = { partial: errors.length > 0, error: errors.join(" ") || null };
  return { section: { name, title, status, timestamp, tier, deep, ...outcome, rows }, warnings };
}
