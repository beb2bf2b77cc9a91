import {
  DEFAULT_SIZE_MB,
  DEFAULT_TIMEOUT_SECONDS,
  MAX_TIMEOUT_SECONDS,
} from "../../core/http/defaults.ts";
import {
  bodyText,
  curlCommand,
  type HttpResult,
  inheritedAuth,
  type Node,
  type Outline,
  prepare,
  type Prepared,
  readDraft,
  send,
  type Values,
  valuesOf,
} from "../../core/http/mod.ts";
import { UserError } from "../../runtime/errors.ts";
import { formatSize } from "../../runtime/text/size.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, printLine, warn, write } from "../frame/output.ts";
import { type Format, report } from "../frame/report.ts";
import { Styled } from "../frame/table.ts";
import { findCollection } from "./collections.ts";
import { filesIn, parseAssignment, selectRequests } from "./select.ts";

interface Flags {
  var: string[];
  timeout?: number;
  "max-size"?: number;
  files?: string;
  bail: boolean;
  curl: boolean;
  output?: Format;
}

/** What is printed of one request. It leaves out what was sent, which holds the credentials. */
type Result = Awaited<ReturnType<typeof resultOf>>;

function prepareNode(outline: Outline, { entry, item, groups }: Node, values: Values): Prepared {
  const draft = readDraft(item, groups);
  const auth = draft.auth.type === "inherit" ? inheritedAuth(outline, entry.id).auth : draft.auth;
  return prepare({ ...draft, auth }, values);
}

function isSuccess({ exchange }: HttpResult): boolean {
  return exchange.status < 400 && !exchange.truncated;
}

async function resultOf({ entry }: Node, sendNode: () => Promise<HttpResult>) {
  const named = { request: entry.id, method: entry.method };
  try {
    const answer = await sendNode();
    const { request: _sent, redirects: _redirects, ...response } = answer.exchange;
    const body = bodyText(response.headers, answer.body);
    return { ...named, ok: isSuccess(answer), error: null, response: { ...response, body } };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { ...named, ok: false, error: error.message, response: null };
  }
}

function rowOf({ request, method, ok, response }: Result): unknown[] {
  const status = response ? `${response.status} ${response.statusText}` : "failed";
  const measures = response
    ? [`${response.elapsedMs} ms`, formatSize(response.size)]
    : [null, null];
  return [request, method, new Styled(ok ? "green" : "red", status), ...measures];
}

/** Exact bytes for a pipe; for a terminal, nothing that could drive it. */
function printResponse({ exchange, body }: HttpResult): void {
  const { status, statusText, elapsedMs, size, headers, notes } = exchange;
  [`${status} ${statusText}, ${elapsedMs} ms, ${formatSize(size)}`, ...notes].map(printable)
    .forEach((line) => warn(line));
  if (!Deno.stdout.isTerminal()) return write(body);
  const text = bodyText(headers, body);
  if (text === null) warn("The body is not text. Redirect it to a file.");
  else printLine(text.trimEnd().replace(/[^\t\r\n]+/g, printable).replaceAll("\r", ""));
}

function warnOfScripts({ notRun }: Outline): void {
  const count = notRun.filter(({ what }) => what.endsWith("script")).length;
  if (count > 0) warn(`This collection's scripts (${count}) are not run.`);
}

export async function runRequests(
  runtime: Runtime,
  collection: string,
  request: string | undefined,
  flags: Flags,
): Promise<number> {
  const stored = findCollection(runtime, collection);
  const { requests, isSingle } = selectRequests(stored, request);
  const values = valuesOf(stored.outline.variables, flags.var.map(parseAssignment));
  const prepared = (node: Node) => prepareNode(stored.outline, node, values);
  if (flags.curl) {
    printLine(requests.map((node) => curlCommand(prepared(node))).join("\n\n"));
    return 0;
  }
  const options = {
    timeoutSeconds: Math.min(flags.timeout ?? DEFAULT_TIMEOUT_SECONDS, MAX_TIMEOUT_SECONDS),
    sizeMb: flags["max-size"] ?? DEFAULT_SIZE_MB,
    files: filesIn(runtime, flags.files),
  };
  warnOfScripts(stored.outline);
  if (isSingle && !flags.output) {
    const answer = await send(prepared(requests[0]), options);
    printResponse(answer);
    return isSuccess(answer) ? 0 : 1;
  }
  const results: Result[] = [];
  for (const node of requests) {
    const result = await resultOf(node, () => send(prepared(node), options));
    results.push(result);
    const remarks = result.response?.notes ?? [result.error];
    for (const remark of remarks) warn(printable(`${result.request}: ${remark}`));
    if (flags.bail && !result.ok) break;
  }
  const head = ["Request", "Method", "Status", "Time", "Size"];
  report(results, flags.output, () => ({ head, rows: results.map(rowOf) }));
  return results.every(({ ok }) => ok) ? 0 : 1;
}
