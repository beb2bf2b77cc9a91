import { formatCsv, guardNotice } from "../../core/query/csv-output.ts";
import { cellText, describeFailure, ROLLED_BACK, summarise } from "../../core/sql/cells.ts";
import { listProfiles } from "../../core/sql/profiles.ts";
import type { Result, SqlRun } from "../../core/sql/types.ts";
import { URL_VARIABLE } from "../../core/sql/url.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, warn, write } from "../frame/output.ts";
import { report } from "../frame/report.ts";
import { formatTable, Styled } from "../frame/table.ts";

export type Format = "table" | "json" | "csv";

function toTable({ columns, rows }: Result): string {
  const cells = rows.map((row) => {
    return row.map((cell) => cell === null ? new Styled("dim", "NULL") : cellText(cell));
  });
  // A row of no cells keeps the head above an empty result.
  return `${formatTable({ head: columns, rows: rows.length > 0 ? cells : [[]] }).trimEnd()}\n`;
}

/** A database's message may quote data, which must not reach the terminal as commands. */
function printNotice(message: string): void {
  warn(message.split("\n").map((line) => printable(line)).join("\n"));
}

/** The rows of any other format than a table have been streamed already. */
export function printRun(run: SqlRun, format: Format): void {
  const { results, failure, rolledBack, notices, guardedCells } = run;
  let separator = "";
  for (const result of results) {
    result.notices.forEach(printNotice);
    if (format === "table" && result.columns.length > 0) {
      write(separator + toTable(result));
      separator = "\n";
    }
    if (result.cutBy) printNotice(`${summarise(result)}; there are more.`);
    else if (result.changed !== null && result.columns.length === 0) {
      printNotice(`${summarise(result)}.`);
    }
  }
  notices?.forEach(printNotice);
  if (guardedCells) printNotice(guardNotice(guardedCells));
  if (failure) printNotice(describeFailure(failure));
  if (rolledBack) printNotice(ROLLED_BACK);
}

export function printProfiles(runtime: Runtime, format?: Format): void {
  const profiles = listProfiles(runtime).map(({ name, settings, problem }) => ({
    name,
    driver: settings?.driver ?? null,
    host: settings?.host ?? null,
    database: settings?.file ?? settings?.database ?? null,
    read_only: settings?.read_only ?? false,
    problem,
  }));
  const head = ["Name", "Driver", "Host", "Database", "Read-only", "Problem"];
  const rows = profiles.map((profile) => Object.values(profile));
  if (runtime.env[URL_VARIABLE]) {
    warn(`${URL_VARIABLE} is set here. To use it: dashboard sql ${URL_VARIABLE} 'SELECT 1'`);
  }
  if (format === "csv") return write(formatCsv([head, ...rows]));
  const empty = "There are no connection profiles. Add one in the SQL workspace.";
  report(profiles, format, () => ({ head, rows, empty }));
}
