// A program and all that it has started. Launchers such as pnpm and Turborepo give their children
// process groups of their own, so a group alone does not tell.
import { findProgram } from "./find.ts";
import { runProgram } from "./run.ts";

export interface ProcessRow {
  pid: number;
  parent: number;
  group: number;
  uid: number;
  /** To the second. With the pid it names one process, since a pid alone is used again. */
  startedAt: number;
  commandLine: string;
}

const PS_TIMEOUT_MS = 30_000;
const COLUMNS = ["pid", "ppid", "pgid", "uid", "stat", "lstart", "args"];
/** A zombie has ended, unless threads of it (`l`) still run. */
const LIVE_ROW =
  /^ *(\d+) +(\d+) +(\d+) +(-?\d+) +(?:[^Z\s]|Z\S*l)\S* +(\w+ +\w+ +\d+ [\d:]+ \d+) +(.*)$/gm;
/** Meant to outlive what started them: a browser opened for the user, and our own restart. */
const INDEPENDENT = /^(\S+ )?(\S*\/)?xdg-open | --internal-role (restart|take-over)$/;

/** What `ps` prints; nothing where there is none. Deno may not read /proc itself. */
async function ps(args: string[]): Promise<string> {
  const program = findProgram("ps", { PATH: `/bin:/usr/bin:${Deno.env.get("PATH")}` });
  if (!program) return "";
  const env = { LC_ALL: Deno.build.os === "darwin" ? "en_US.UTF-8" : "C.UTF-8", TZ: "UTC" };
  const options = { env, cwd: "/", timeoutMs: PS_TIMEOUT_MS, foreground: true };
  const result = await runProgram({ ...options, argv: [program, ...args] }).catch(() => null);
  return result?.stdout ?? "";
}

export async function readProcessTable(): Promise<ProcessRow[]> {
  const output = await ps(["-A", "-ww", ...COLUMNS.flatMap((column) => ["-o", `${column}=`])]);
  return Array.from(output.matchAll(LIVE_ROW), ([, ...fields]) => {
    const [pid, parent, group, uid] = fields.map(Number);
    const startedAt = Date.parse(`${fields[4]} UTC`);
    return { pid, parent, group, uid, startedAt, commandLine: fields[5] };
  });
}

/** Whether a process was started with `NAME=VALUE` in its environment. */
export async function hasVariable(pid: number, assignment: string): Promise<boolean> {
  return (await ps(["eww", "-o", "args=", "-p", String(pid)])).includes(assignment);
}

/** The process groups of a process and of its ancestors, its own first. */
export function groupsAbove(table: ProcessRow[], pid: number): number[] {
  const line = new Set(table.filter((row) => row.pid === pid));
  for (const { parent } of line) {
    const row = table.find((it) => it.pid === parent);
    if (row) line.add(row);
  }
  return [...new Set(Array.from(line, ({ group }) => group))];
}

/** `roots`, their descendants, and the members of the groups that any of them leads. */
export function familyOf(table: ProcessRow[], roots: ProcessRow[]): ProcessRow[] {
  const family = new Set(roots);
  for (const { pid } of family) {
    for (const row of table) {
      const isKin = row.parent === pid || row.group === pid;
      if (isKin && !INDEPENDENT.test(row.commandLine)) family.add(row);
    }
  }
  return [...family];
}

/** What to signal: `-pid` for a group that lies wholly in the family, which reaches newborns too. */
export function signalTargets(table: ProcessRow[], family: ProcessRow[]): number[] {
  const shared = new Set(table.filter((row) => !family.includes(row)).map(({ group }) => group));
  return [...new Set(family.map(({ pid, group }) => shared.has(group) ? pid : -group))];
}
