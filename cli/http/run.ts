import {
  DEFAULT_SIZE_MB,
  DEFAULT_TIMEOUT_SECONDS,
  MAX_TIMEOUT_SECONDS,
} from "../../core/http/defaults.ts";
import { readEnvironmentFile } from "../../core/http/environments.ts";
import type { RequestReport } from "../../core/http/model.ts";
import { readDataRows } from "../../core/http/run/data.ts";
import { countScripts, curlFor, Run, type Step, stepOf } from "../../core/http/run/run.ts";
import { Scopes } from "../../core/http/run/scopes.ts";
import { runSteps } from "../../core/http/run/sequence.ts";
import type { Stored } from "../../core/http/store.ts";
import { secretsFor } from "../../core/redact/known.ts";
import { keepOnly } from "../../runtime/executable/permissions.ts";
import type { JsonObject } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printLine } from "../frame/output.ts";
import { findCollection, readUserFile } from "./collections.ts";
import { findEnvironment } from "./environments.ts";
import {
  eventPrinter,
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
  "no-scripts": boolean;
  "script-timeout"?: number;
  timeout?: number;
  "max-size"?: number;
  files?: string;
  bail: boolean;
  curl: boolean;
  output?: RunFormat;
}

async function scopesFor(runtime: Runtime, { collection }: Stored, flags: Flags): Promise<Scopes> {
  const [globals, environment] = [flags.globals, flags.environment].map((typed) => {
    return typed === undefined ? {} : readEnvironmentFile(findEnvironment(runtime, typed));
  });
  return new Scopes({
    globals: globals.values,
    collection: collection.variable,
    environment: environment.values,
    environmentName: environment.name?.toString(),
    overrides: flags.var.map(parseAssignment),
    secrets: await secretsFor(runtime),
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
    for (const { draft } of steps) commands.push(await curlFor(draft, scopes));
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
  const scopes = await scopesFor(runtime, stored, flags);
  const rows = await dataRows(runtime, flags.data);
  if (flags.curl) {
    await printCurl(steps, scopes, rows);
    return 0;
  }
  // Only the sandbox for scripts is a process of its own.
  if (flags["no-scripts"] || countScripts(steps) === 0) keepOnly(["net"]);
  const printsBody = isSingle && !flags.output && flags.data === undefined;
  await using run = new Run({
    scopes,
    scripts: !flags["no-scripts"],
    scriptTimeoutSeconds: flags["script-timeout"],
    timeoutSeconds: Math.min(flags.timeout ?? DEFAULT_TIMEOUT_SECONDS, MAX_TIMEOUT_SECONDS),
    sizeMb: flags["max-size"] ?? DEFAULT_SIZE_MB,
    files: filesIn(runtime, flags.files),
    env: runtime.env,
    onEvents: printsBody ? eventPrinter() : undefined,
  });
  const reports: RequestReport[] = [];
  for await (const { report, answer } of runSteps(run, steps, rows)) {
    reports.push(report);
    if (printsBody && answer) printResponse(answer);
    const iteration = rows.length > 1 ? ` (iteration ${report.iteration})` : "";
    printRemarks(report, printsBody ? "" : `${report.request}${iteration}: `);
    if (flags.bail && !report.ok) break;
  }
  if (!printsBody) printReports(stored.outline.title, reports, flags.output);
  printTestTotals(reports);
  return reports.every(({ ok }) => ok) ? 0 : 1;
}
