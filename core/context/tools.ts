// The tools of `dashboard mcp` that only read.
import * as v from "valibot";
import { loadConfig } from "../../runtime/config/load.ts";
import { described } from "../../runtime/config/values.ts";
import { UserError } from "../../runtime/errors.ts";
import { isServing, stateFolders } from "../../runtime/state/folders.ts";
import { assertCollector } from "../collectors/find.ts";
import { readHistory } from "../collectors/store.ts";
import { lastScan } from "../inspect/history.ts";
import { type LogEntry, parseSince, queryLogs } from "../logs/query.ts";
import { formatBookmark } from "../pages/bookmark.ts";
import { findPage, noSuchPage } from "../pages/find.ts";
import { pageId } from "../pages/page.ts";
import { listPages } from "../pages/store.ts";
import { logsOfProcesses } from "../processes/logs.ts";
import { ofProjectHere } from "../processes/state.ts";
import { portJson, projectJson } from "../snapshot/json.ts";
import { type Part, type SnapshotOptions, takeSnapshot } from "../snapshot/snapshot.ts";
import { renderContext } from "./mod.ts";
import { createRedactor } from "./redactor.ts";
import {
  collectorRows,
  collectorText,
  envVerdict,
  processRow,
  setupProblems,
  variableRows,
} from "./sources.ts";
import { type Tool, tool } from "./tool.ts";

const NO_INPUT = {};
const DEFAULT_LOG_LINES = 100;
const MAX_LOG_LENGTH = 7000;

function named(description: string) {
  return { name: described(v.string(), description) };
}

/** Fails if the first part cannot be read. */
async function snapshotOf<P extends Part>(parts: P[], options: SnapshotOptions) {
  const snapshot = await takeSnapshot(parts, options);
  const error = snapshot.errors[parts[0]];
  if (error) throw new UserError(error);
  return snapshot;
}

function logText(entries: LogEntry[], withNames: boolean): string {
  return entries.map(({ at, name, text, mark, count }) => {
    const time = new Date(at).toISOString().slice(0, 19);
    if (count) return `[${name}, ${count > 1 ? `${count} times, last ` : ""}at ${time}Z]\n${text}`;
    if (mark) return `[${name} ${text}, at ${time}Z]`;
    return withNames ? `${name} | ${text}` : text;
  }).join("\n");
}

export const TOOLS: Record<string, Tool> = {
  context: tool({
    description:
      "A short summary of the current folder: git state, processes, ports, failing checks, env names, tasks, pages and commands. Start here.",
    input: NO_INPUT,
    call: async (_, { runtime, commands }) => ({
      finished: await renderContext(runtime, commands),
    }),
  }),
  projects: tool({
    description:
      "The user's git checkouts, most recently touched first, with branch, changes, unpushed commits and ports.",
    input: NO_INPUT,
    async call(_, { runtime }) {
      const options = { runtime, ports: { unmasked: true } };
      const snapshot = await snapshotOf(["projects", "ports", "processes"], options);
      const projects = snapshot.projects.map((project) => projectJson(project, snapshot));
      return {
        data: { projects },
        rest: "dashboard projects",
        folders: projects.map(({ path }) => path),
      };
    },
  }),
  ports: tool({
    description: "The user's listening TCP ports, each with its process and project.",
    input: NO_INPUT,
    async call(_, { runtime }) {
      // Masking a command line in two steps could leave part of a secret.
      const options = { runtime, ports: { docker: true, unmasked: true } };
      const ports = (await snapshotOf(["ports"], options)).ports.map(portJson);
      const folders = ports.flatMap(({ project, folder }) => [project, folder]).filter((it) =>
        it !== null
      );
      return { data: { ports }, rest: "dashboard ports", folders };
    },
  }),
  status: tool({
    description:
      "Whether the service runs, and the state of each collector (a scheduled check) and dev process here, failing ones first.",
    input: NO_INPUT,
    async call(_, { runtime }) {
      const { collectors, processes } = await snapshotOf(["collectors", "processes"], { runtime });
      const data = {
        running: stateFolders(runtime).some(isServing),
        collectors: collectorRows(collectors),
        processes: ofProjectHere(runtime, processes).map(processRow),
      };
      return { data, rest: "dashboard status" };
    },
  }),
  collector_output: tool({
    description:
      "The end of what a collector printed in its last run. It does not run the collector.",
    input: named("The collector's name, as `status` lists it."),
    call({ name }, { runtime }) {
      assertCollector(runtime, name);
      return {
        text: collectorText(runtime, name),
        keep: "end",
        rest: "dashboard collector output NAME",
      };
    },
  }),
  collector_history: tool({
    description:
      "A collector's recent runs, newest first, with exit code, duration and value. Times are epoch milliseconds.",
    input: named("The collector's name, as `status` lists it."),
    call({ name }, { runtime }) {
      assertCollector(runtime, name);
      return {
        data: { runs: readHistory(runtime, name).reverse() },
        rest: "dashboard collector history NAME",
      };
    },
  }),
  process_log: tool({
    description:
      "What this project's dev processes printed, earlier runs too. To learn why one broke, set `errors`. The answer ends with a cursor: pass it next time to get only what is new.",
    input: {
      name: v.optional(described(v.string(), "One process, such as web. By default all, merged.")),
      lines: v.optional(
        described(v.pipe(v.number(), v.integer(), v.minValue(0)), "The last so many."),
        DEFAULT_LOG_LINES,
      ),
      grep: v.optional(described(v.string(), "Only lines that match this pattern.")),
      since: v.optional(described(v.string(), "A span such as 10m, or a time.")),
      errors: v.optional(described(v.boolean(), "Only whole errors and stack traces, each once.")),
      cursor: v.optional(described(v.string(), "From an earlier answer.")),
    },
    async call({ name, since, ...query }, { runtime }) {
      const logs = await logsOfProcesses(runtime, name === undefined ? [] : [name]);
      const { entries, cursor, truncated } = queryLogs(logs, {
        ...query,
        since: since === undefined ? undefined : parseSince(since),
        characters: MAX_LOG_LENGTH,
        marks: true,
        mask: await createRedactor(runtime),
      });
      const more = truncated ? "Earlier ones are left out. " : "";
      return {
        text: logText(entries, logs.length > 1),
        keep: "end",
        rest: "dashboard log process NAME",
        note: `${entries.length === 0 ? "Nothing was found. " : more}cursor: ${cursor}`,
      };
    },
  }),
  env: tool({
    description:
      "The names of the variables that env files set here, the file and line of each, and which are missing or invalid. It never gives a value.",
    input: NO_INPUT,
    async call(_, { runtime }) {
      const { verdict, problems } = await envVerdict(runtime);
      const data = {
        variables: variableRows(runtime),
        env_doctor: verdict,
        problems: [...setupProblems(runtime), ...problems],
      };
      return { data, rest: "dashboard context --all" };
    },
  }),
  warnings: tool({
    description:
      "What the last `dashboard inspect` in this folder found wrong with the machine, with fixes. It starts no scan, so `scanned_at` is null if there has been none.",
    input: NO_INPUT,
    call(_, { runtime }) {
      const scan = lastScan(runtime);
      return {
        data: { scanned_at: scan?.meta.timestamp ?? null, warnings: scan?.warnings ?? [] },
        rest: "dashboard inspect",
      };
    },
  }),
  pages: tool({
    description:
      "The user's pages, which often hold notes and runbooks. With `id`, the text of that page; its code is not run.",
    input: { id: v.optional(described(v.string(), "A page's id.")) },
    call({ id }, { runtime }) {
      if (id === undefined) {
        return { data: { pages: listPages(runtime) }, rest: "dashboard page list" };
      }
      const { file, page } = findPage(runtime, () => loadConfig(runtime), pageId(id));
      if (!page) throw noSuchPage(id);
      return {
        text: file?.text ?? formatBookmark(page.bookmark),
        keep: "start",
        rest: "dashboard page source ID",
      };
    },
  }),
};
