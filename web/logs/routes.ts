// The lines of a project's log card. It asks with a cursor, since a browser has few streams to spare.
import { type LogQuery, patternOf, queryLogs } from "../../core/logs/query.ts";
import { logsOfProcesses } from "../../core/processes/logs.ts";
import { maskerFor } from "../../core/redact/known.ts";
import { inertRuntime } from "../../runtime/load.ts";
import type { WebContext } from "../context.ts";
import { renderView } from "../layout/views.ts";
import { requestedProject } from "../projects/routes.ts";
import { parametersOf } from "../request/parameters.ts";
import { hasAccess, type Route } from "../route.ts";
import { rowsOf } from "./rows.ts";

const LINES = 300;
const MORE_LINES = 3000;
const CHARACTERS_PER_LINE = 400;

async function answerLog(c: WebContext): Promise<Response> {
  const { path } = await requestedProject(c);
  const { process, search, errors, cursor, more } = await parametersOf(c);
  const runtime = await inertRuntime(path, c.get("runtime").callerEnv);
  const logs = await logsOfProcesses(runtime);
  const lines = more ? MORE_LINES : LINES;
  // A visitor's regular expression could hold up the whole service.
  const grep = search ? patternOf(search, { literal: true }) : undefined;
  const query: LogQuery = {
    lines,
    characters: lines * CHARACTERS_PER_LINE,
    grep,
    errors: Boolean(errors),
    cursor,
    marks: true,
    raw: true,
    settled: true,
    mask: hasAccess(c, "admin") ? undefined : await maskerFor(runtime),
  };
  const answer = queryLogs(logs.filter(({ name }) => !process || name === process), query);
  const rows = rowsOf(answer.entries, logs.map(({ name }) => name), grep);
  const html = renderView("logs/rows", { rows, hasGap: cursor && answer.truncated }).trim();
  return c.json({ html, cursor: answer.cursor, truncated: answer.truncated });
}

export const logRoutes: Route[] = [
  { methods: ["GET"], path: "/system/project/log", access: "helper", handle: answerLog },
];
