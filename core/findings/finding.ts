// What doctor, the env doctor and the inspector report. Each has its own JSON shape for it.

/** From least to most severe. `pass` is for something that has just been fixed. */
export const SEVERITIES = ["pass", "info", "warn", "fail"] as const;

export type Severity = (typeof SEVERITIES)[number];

export interface Finding {
  severity: Severity;
  title: string;
  evidence: string[];
  /** What to do about it; may be empty. */
  fix: string;
}

/** From a message like a `UserError`'s: the cause comes first, and any next step last. */
export function findingFrom(severity: Severity, message: string): Finding {
  const [title, ...evidence] = message.split("\n");
  const fix = evidence.pop() ?? "";
  return { severity, title, evidence, fix };
}

export function findingLines({ title, evidence, fix }: Finding): string[] {
  return [title, ...evidence, ...fix ? [fix] : []];
}

export function worstSeverity(findings: Pick<Finding, "severity">[]): Severity {
  return SEVERITIES.findLast((level) => findings.some((it) => it.severity === level)) ?? "pass";
}
