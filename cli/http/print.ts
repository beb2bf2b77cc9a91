// What `http run` prints.
import { bodyText, EVENT_STREAM, mediaTypeOf } from "../../core/http/media.ts";
import type { RequestReport } from "../../core/http/model.ts";
import { junitReport } from "../../core/http/run/junit.ts";
import type { HttpResult } from "../../core/http/send.ts";
import { counted, formatSize } from "../../runtime/text/words.ts";
import { printable, printLine, warn, write } from "../frame/output.ts";
import { type Format, report } from "../frame/report.ts";
import { Styled } from "../frame/table.ts";

export type RunFormat = Format | "junit";

function forScreen(text: string): string {
  return text.replace(/[^\t\r\n]+/g, printable).replaceAll("\r", "");
}

/** Gives the function that prints an event stream as it arrives. */
export function eventPrinter(): (bytes: Uint8Array) => void {
  if (!Deno.stdout.isTerminal()) return (bytes) => write(bytes);
  const decoder = new TextDecoder();
  return (bytes) => write(forScreen(decoder.decode(bytes, { stream: true })));
}

/** Exact bytes for a pipe; for a terminal, nothing that could drive it. Events are already out. */
export function printResponse({ exchange, body }: HttpResult): void {
  const { status, statusText, elapsedMs, size } = exchange;
  warn(printable(`${status} ${statusText}, ${elapsedMs} ms, ${formatSize(size)}`));
  if (mediaTypeOf(exchange.headers) === EVENT_STREAM) return;
  if (!Deno.stdout.isTerminal()) return write(body);
  const text = bodyText(exchange.headers, body);
  if (text === null) warn("The body is not text. Redirect it to a file.");
  else printLine(forScreen(text.trimEnd()));
}

/** What scripts logged and what went wrong, on standard error. */
export function printRemarks(
  { logs, response, error, tests }: RequestReport,
  prefix: string,
): void {
  const failures = tests.filter(({ status }) => status === "failed")
    .map((test) => `The test "${test.name}" failed: ${test.error}`);
  const remarks = [...logs, ...response?.notes ?? [], ...error?.split("\n") ?? [], ...failures];
  for (const remark of remarks) warn(printable(prefix + remark));
}

export function printTestTotals(reports: RequestReport[]): void {
  const tests = reports.flatMap((result) => result.tests);
  const counts = [...Map.groupBy(tests, ({ status }) => status)]
    .map(([status, group]) => `${group.length} ${status}`);
  if (tests.length > 0) warn(`${counted(tests.length, "test")}: ${counts.join(", ")}.`);
}

function statusOf({ ok, skipped, response }: RequestReport): Styled | string {
  if (skipped) return "skipped";
  return new Styled(
    ok ? "green" : "red",
    response ? `${response.status} ${response.statusText}` : "failed",
  );
}

function testsOf({ tests }: RequestReport): string | null {
  const passed = tests.filter(({ status }) => status === "passed").length;
  return tests.length > 0 ? `${passed} of ${tests.length} passed` : null;
}

function tableOf(reports: RequestReport[]) {
  const columns: Record<string, (result: RequestReport) => unknown> = {
    ...(reports.some(({ iteration }) => iteration > 1) && { Iteration: (it) => it.iteration }),
    Request: ({ request }) => request,
    Method: ({ method }) => method,
    Status: statusOf,
    Time: ({ response }) => response && `${response.elapsedMs} ms`,
    Size: ({ response }) => response && formatSize(response.size),
    ...(reports.some(({ tests }) => tests.length > 0) && { Tests: testsOf }),
  };
  const rows = reports.map((result) => Object.values(columns).map((cell) => cell(result)));
  return { head: Object.keys(columns), rows };
}

export function printReports(title: string, reports: RequestReport[], format?: RunFormat): void {
  if (format === "junit") printLine(junitReport(title, reports));
  else report(reports, format, () => tableOf(reports));
}
