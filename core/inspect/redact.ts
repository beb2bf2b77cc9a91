// The one gate: whatever is printed, served or stored has come through `redact`.
import { type Mask, Masker } from "../redact/masker.ts";
import { credentialsIn, REDACTED } from "../redact/secrets.ts";
import { isAllowlisted, isPersonalVariable } from "./allowlist.ts";
import { highest, type Level, LEVELS, reaches } from "./levels.ts";
import { type Identity, identityMasker, maskAddresses } from "./personal.ts";
import { assemble } from "./report.ts";
import type { Report, ReportRow, SectionReport, Warning } from "./schema.ts";

/** What is known to be private on this machine. */
export interface Privacy extends Identity {
  secrets: string[];
  /** Of every variable. */
  values: string[];
  shownVariables: string[];
}

/** A shorter value that is only suspected of being private is too often an ordinary word. */
const SUSPECT_LENGTH = 8;

function maskRandomText(text: string): string {
  const looksRandom = (run: string) => /\d/.test(run) && /[A-Za-z]/.test(run);
  const isBase64 = (run: string) => /[a-z][A-Z].*[a-z][A-Z]/.test(run) && looksRandom(run);
  return text
    .replace(/[\w+/=-]{21,}/g, (run) => isBase64(run) ? REDACTED : run)
    .replace(/[A-Za-z\d]{21,}/g, (run) => looksRandom(run) ? REDACTED : run);
}

/** A password in a remote's URL is as secret in an error message. */
function credentialsOf({ sections }: Report): string[] {
  return Object.values(sections).flatMap(({ rows }) => rows)
    .flatMap(({ value, kind }) => kind === "secret" ? [value ?? ""] : credentialsIn(value ?? ""))
    .filter((credential) => credential.length >= SUSPECT_LENGTH);
}

class Redactor {
  private readonly masks: Mask[];

  constructor(report: Report, private readonly level: Level, private readonly privacy: Privacy) {
    this.masks = [new Masker([...privacy.secrets, ...credentialsOf(report)]).mask];
    if (this.hides("pii")) {
      const { username, hostname } = report.summary;
      const names = [...privacy.names, username ?? "", hostname ?? ""];
      this.masks.push(identityMasker({ home: privacy.home, names }), maskAddresses);
    }
    if (this.hides("paranoid")) {
      const values = privacy.values.filter((value) => value.length >= SUSPECT_LENGTH);
      const asShown = values.map((value) => this.text(value));
      this.masks.push(new Masker(asShown).maskKnown, maskRandomText);
    }
  }

  section(section: SectionReport): SectionReport {
    const { title, error, rows } = section;
    const texts = { title: this.text(title), error: error && this.text(error) };
    return { ...section, ...texts, rows: rows.map((row) => this.row(row)) };
  }

  warning(warning: Warning): Warning {
    const evidence = warning.evidence.map((line) => this.text(line));
    return { ...warning, title: this.text(warning.title), evidence, fix: this.text(warning.fix) };
  }

  private hides(level: Level): boolean {
    return reaches(LEVELS, this.level, level);
  }

  private text(text: string, skipped?: Mask): string {
    return this.masks.reduce((rest, mask) => mask === skipped ? rest : mask(rest), text);
  }

  private hidesValue({ kind, label }: ReportRow): boolean {
    if (kind === "personal") return this.hides("pii");
    if (kind !== "variable") return kind === "secret";
    return !isAllowlisted(label, this.privacy.shownVariables) ||
      this.hides(isPersonalVariable(label) ? "pii" : "paranoid");
  }

  private row(row: ReportRow): ReportRow {
    // A version of four numbers is no address.
    const skipped = row.kind === "version" ? maskAddresses : undefined;
    const value = row.value && (this.hidesValue(row) ? REDACTED : this.text(row.value, skipped));
    const shown = { ...row, value };
    for (const field of ["group", "label", "note", "error"] as const) {
      if (row[field]) shown[field] = this.text(row[field]);
    }
    return shown;
  }
}

/** A report that was redacted before keeps its level if that is the stricter. */
export function redact(report: Report, asked: Level, privacy: Privacy): Report {
  const level = highest(LEVELS, [asked, report.meta.redact_level]);
  if (level === "none") return report;
  const redactor = new Redactor(report, level, privacy);
  return assemble(
    { ...report.meta, redact_level: level },
    Object.values(report.sections).map((section) => redactor.section(section)),
    report.warnings.map((warning) => redactor.warning(warning)),
  );
}
