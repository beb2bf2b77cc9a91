import {
  DEFAULT_SIZE_MB,
  DEFAULT_TIMEOUT_SECONDS,
  MAX_TIMEOUT_SECONDS,
} from "../../core/http/defaults.ts";
import {
  countScripts,
  curlCommand,
  prepareDraft,
  readDataRows,
  readEnvironmentFile,
  type RequestReport,
  Run,
  runSteps,
  Scopes,
  type Step,
  stepOf,
  type Stored,
} from "../../core/http/mod.ts";
import type { JsonObject } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printLine, warn } from "../frame/output.ts";
import { findCollection, readUserFile } from "./collections.ts";
import { findEnvironment } from "./environments.ts";
import {
  printRemarks,
  printReports,
  printResponse,
  printTestTotals,
  type RunFormat,
} from "./print.ts";
import { filesIn, parseAssignment, selectRequests } from "./select.ts";

interface Flags {
  var: string[];
  environment?: string;
  globals?: string;
  data?: string;
  scripts: boolean;
  "script-timeout"?: number;
  timeout?: number;
  "max-size"?: number;
  files?: string;
  bail: boolean;
  curl: boolean;
  output?: RunFormat;
}

function scopesFor(runtime: Runtime, { collection }: Stored, flags: Flags): Scopes {
  const [globals, environment] = [flags.globals, flags.environment].map((typed) => {
    return typed === undefined ? {} : readEnvironmentFile(findEnvironment(runtime, typed));
  });
  return new Scopes({
    globals: globals.values,
    collection: collection.variable,
    environment: environment.values,
    environmentName: environment.name?.toString(),
    overrides: flags.var.map(parseAssignment),
  });
}

async function dataRows(runtime: Runtime, file?: string): Promise<JsonObject[]> {
  if (file === undefined) return [{}];
  const { path, bytes } = readUserFile(runtime, file);
  return await readDataRows(path, bytes);
}

async function printCurl(steps: Step[], scopes: Scopes, rows: JsonObject[]): Promise<void> {
  const commands = [];
  for (scopes.data of rows) {
    const values = scopes.valuesWithoutSecrets;
    for (const { draft } of steps) commands.push(curlCommand(await prepareDraft(draft, values)));
  }
  printLine(commands.join("\n\n"));
}

export async function runRequests(
  runtime: Runtime,
  collection: string,
  request: string | undefined,
  flags: Flags,
): Promise<number> {
  const stored = findCollection(runtime, collection);
  const { requests, isSingle } = selectRequests(stored, request);
  const steps = requests.map((node) => stepOf(stored.outline, node));
  const scopes = scopesFor(runtime, stored, flags);
  const rows = await dataRows(runtime, flags.data);
  if (flags.curl) {
    await printCurl(steps, scopes, rows);
    return 0;
  }
  const skipped = flags.scripts ? 0 : countScripts(steps);
  if (skipped > 0) {
    warn(`This collection's scripts (${skipped}) are not run. Add --scripts to run them.`);
  }
  await using run = new Run({
    scopes,
    scripts: flags.scripts,
    scriptTimeoutSeconds: flags["script-timeout"],
    timeoutSeconds: Math.min(flags.timeout ?? DEFAULT_TIMEOUT_SECONDS, MAX_TIMEOUT_SECONDS),
    sizeMb: flags["max-size"] ?? DEFAULT_SIZE_MB,
    files: filesIn(runtime, flags.files),
    env: runtime.env,
  });
  const printsBody = isSingle && !flags.output && flags.data === undefined;
  const reports: RequestReport[] = [];
  for await (const { report, answer } of runSteps(run, steps, rows)) {
    reports.push(report);
    if (printsBody && answer) printResponse(answer, report);
    const iteration = rows.length > 1 ? ` (iteration ${report.iteration})` : "";
    printRemarks(report, printsBody ? "" : `${report.request}${iteration}: `);
    if (flags.bail && !report.ok) break;
  }
  if (!printsBody) printReports(stored.outline.title, reports, flags.output);
  printTestTotals(reports);
  return reports.every(({ ok }) => ok) ? 0 : 1;
}
