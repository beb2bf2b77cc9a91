// The doctor's report for a terminal: a line for each check, and below it what was found.
import type { Check, Finding } from "../../core/doctor/finding.ts";
import type { ModeIssue } from "../../core/doctor/permissions.ts";
import type { DoctorReport } from "../../core/doctor/run.ts";
import { paint, printable, type Style } from "../frame/output.ts";

type Note = Pick<Finding, "level" | "message">;

const TITLES: Record<Check, string> = {
  permissions: "Permissions",
  config: "Config",
  env: "Environment",
  schema: "Environment",
  interpreters: "Interpreters",
  trust: "Trust",
  shell: "Shell start-up",
};

/** The gravest first. */
const MARKS: [Note["level"], Style, string][] = [
  ["error", "red", "✗"],
  ["warning", "yellow", "!"],
  ["fixed", "green", "✓"],
];
const MAX_LISTED = 10;

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function modeNotes(issues: ModeIssue[]): Note[] {
  const loose = issues.filter(({ fixed }) => !fixed);
  const fixed = issues.length - loose.length;
  const notes: Note[] = loose.slice(0, MAX_LISTED).map((issue) => ({
    level: "error",
    message: `${issue.path} is ${issue.current_mode}, not ${issue.expected_mode}`,
  }));
  if (loose.length > 0) {
    const more = loose.length > MAX_LISTED ? `and ${loose.length - MAX_LISTED} more` : "";
    notes.at(-1)!.message += `\n${more}\nTo make them yours alone: dashboard doctor --fix`;
  }
  if (fixed > 0) notes.push({ level: "fixed", message: `Fixed ${counted(fixed, "mode")}.` });
  return notes;
}

function hookNotes({ hooks }: DoctorReport): Note[] {
  return Object.entries(hooks).filter(([, hook]) => hook.exit_code !== 0).map(([name, hook]) => {
    const said = (hook.stderr || hook.stdout).trim().split("\n").slice(-MAX_LISTED).join("\n");
    return { level: "error", message: `${name} ended with status ${hook.exit_code}.\n${said}` };
  });
}

function sectionLines(title: string, notes: Note[]): string[] {
  const gravest = MARKS.find(([level]) => notes.some((note) => note.level === level));
  const [, style, mark] = gravest ?? MARKS.at(-1)!;
  const details = notes.flatMap(({ message }) => {
    const [cause, ...more] = message.split("\n").filter(Boolean).map(printable);
    return [`    ${cause}`, ...more.map((line) => `    ${paint("dim", line)}`)];
  });
  return [`${paint(style, mark)} ${paint("bold", title)}`, ...details];
}

export function doctorReport(report: DoctorReport): string[] {
  const { findings, issues, hooks, hook_failures } = report;
  const sections = [...new Set(Object.values(TITLES))].flatMap((title) =>
    sectionLines(title, [
      ...title === TITLES.permissions ? modeNotes(issues) : [],
      ...findings.filter(({ check }) => TITLES[check] === title),
    ])
  );
  const hasHooks = Object.keys(hooks).length > 0;
  const problems = issues.filter(({ fixed }) => !fixed).length + hook_failures +
    findings.filter(({ level }) => level === "error").length;
  return [
    ...sections,
    ...hasHooks ? sectionLines("Hooks", hookNotes(report)) : [],
    "",
    problems === 0
      ? paint("green", "No problems found.")
      : paint("red", `${counted(problems, "problem")} found.`),
  ];
}
