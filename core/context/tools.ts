// The tools of `dashboard mcp`.
import * as v from "valibot";
import { loadConfig } from "../../runtime/config/load.ts";
import { isHeld } from "../../runtime/files/locks.ts";
import { serviceFiles, stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listCollectors } from "../collectors/definitions.ts";
import { findCollector, findFolder, readHistory } from "../collectors/mod.ts";
import { lastScan } from "../inspect/history.ts";
import { findPage, formatBookmark, listPages, noSuchPage, pageId } from "../pages/mod.ts";
import { processLogsHere } from "../processes/mod.ts";
import { readProcessLog } from "../processes/state.ts";
import { findProjects, scanProjects } from "../projects/mod.ts";
import { renderContext } from "./mod.ts";
import {
  collectorRows,
  collectorText,
  envVerdict,
  processRows,
  rawPorts,
  setupProblems,
  variableRows,
} from "./sources.ts";
import { type Tool, tool } from "./tool.ts";

export { callTool } from "./tool.ts";

const NO_INPUT = v.object({});

function named(description: string) {
  return v.object({ name: v.pipe(v.string(), v.description(description)) });
}

/** One that only `write-result` knows has results but no config. */
function assertCollector(runtime: Runtime, name: string): void {
  if (!findFolder(runtime, name)) findCollector(listCollectors(runtime), name);
}

export const TOOLS: Record<string, Tool> = {
  context: tool({
    description:
      "A short summary of the current folder: git state, processes, ports, failing checks, env names, pages and commands. Start here.",
    input: NO_INPUT,
    read: async (_, { runtime, commands }) => ({
      finished: await renderContext(runtime, commands),
    }),
  }),
  projects: tool({
    description:
      "The user's git checkouts, most recently touched first, with branch, changes, unpushed commits and ports.",
    input: NO_INPUT,
    async read(_, { runtime }) {
      const projects = await scanProjects(runtime, findProjects(runtime));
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
    async read(_, { runtime }) {
      const ports = await rawPorts(runtime, findProjects(runtime).map(({ path }) => path), true);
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
    read(_, { runtime }) {
      const running = stateFolders(runtime).some((folder) =>
        isHeld(serviceFiles(folder).lock, "exclusive")
      );
      const data = { running, collectors: collectorRows(runtime), processes: processRows(runtime) };
      return { data, rest: "dashboard status" };
    },
  }),
  collector_output: tool({
    description:
      "The end of what a collector printed in its last run. It does not run the collector.",
    input: named("The collector's name, as `status` lists it."),
    read({ name }, { runtime }) {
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
    read({ name }, { runtime }) {
      assertCollector(runtime, name);
      return {
        data: { runs: readHistory(runtime, name).reverse() },
        rest: "dashboard collector history NAME",
      };
    },
  }),
  process_log: tool({
    description: "The end of the log of a dev process that `dashboard up` started in this project.",
    input: named("The process's name, such as web."),
    async read({ name }, { runtime }) {
      const [{ project }] = await processLogsHere(runtime, name);
      const text = readProcessLog(runtime, project, name);
      return { text, keep: "end", rest: "dashboard log process NAME", folders: [project] };
    },
  }),
  env: tool({
    description:
      "The names of the variables that env files set here, the file and line of each, and which are missing or invalid. It never gives a value.",
    input: NO_INPUT,
    async read(_, { runtime }) {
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
    read(_, { runtime }) {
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
    input: v.object({ id: v.optional(v.pipe(v.string(), v.description("A page's id."))) }),
    read({ id }, { runtime }) {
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
