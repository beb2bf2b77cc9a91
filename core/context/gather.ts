// What `dashboard context` knows about one folder. A part that fails is named, and the rest is shown.
import { explainOrThrow } from "../../runtime/errors.ts";
import { isFile } from "../../runtime/files/read.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { deepestOf, pageFolders } from "../../runtime/layers/locations.ts";
import { basename, join } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { HOUSEKEEPER } from "../collectors/definitions.ts";
import { lastScan } from "../inspect/history.ts";
import { processLog } from "../logs/places.ts";
import { queryLogs } from "../logs/query.ts";
import { isUneditedStarter } from "../pages/starters.ts";
import { listPages } from "../pages/store.ts";
import { ofProjectHere, type ProcessStatus } from "../processes/state.ts";
import { takeSnapshot } from "../snapshot/snapshot.ts";
import { listTasks } from "../tasks/tasks.ts";
import { createRedactor, endOf, mapStrings, startOf } from "./redactor.ts";
import {
  collectorRows,
  collectorText,
  envVerdict,
  processRow,
  projectFacts,
  setupProblems,
  variableRows,
} from "./sources.ts";

export type Context = Awaited<ReturnType<typeof gatherContext>>;

const MAX_OUTPUT_LENGTH = 300;
const MAX_TEXT_LENGTH = 200;

/** For each list, the command that shows all of it. */
export const FULL_LISTS = {
  problems: "dashboard doctor",
  processes: "dashboard status",
  ports: "dashboard ports",
  collectors: "dashboard status",
  variables: "dashboard context --all",
  env_problems: "dashboard env doctor",
  warnings: "dashboard inspect",
  pages: "dashboard page list",
  tasks: "dashboard run",
  commands: "dashboard help",
};

/** Everything in the result has been redacted. */
export async function gatherContext(runtime: Runtime, commands: string[]) {
  const problems = new Set(setupProblems(runtime));
  async function orElse<T>(fallback: T, read: () => T | Promise<T>): Promise<T> {
    try {
      return await read();
    } catch (error) {
      problems.add(explainOrThrow(error));
      return fallback;
    }
  }
  const checkout = findCheckout(runtime.cwd);
  const root = checkout ?? runtime.cwd;
  const among = [{ name: basename(root), path: root, watched: runtime.watchedProject === root }];
  const parts = ["projects", "ports", "processes", "collectors"] as const;
  const [snapshot, env, pages, tasks, scan] = await Promise.all([
    takeSnapshot(parts, { runtime, among, ports: { docker: false, unmasked: true } }),
    orElse({ verdict: null, problems: [] }, () => envVerdict(runtime)),
    orElse([], () => listPages(runtime)),
    orElse([], () => listTasks(runtime, () => {})),
    orElse(null, () => lastScan(runtime)),
  ]);
  for (const error of Object.values(snapshot.errors)) problems.add(error);
  const project = checkout ? await projectFacts(runtime, snapshot.projects[0]) : null;
  const processes = ofProjectHere(runtime, snapshot.processes);
  const ownPorts = snapshot.ports.filter(({ project }) => project !== null);
  const folders = [
    ...ownPorts.flatMap(({ folder }) => folder ?? []),
    ...processes.map(({ project }) => project),
  ];
  const redact = await createRedactor(runtime, [root, ...folders]);
  const short = <T>(data: T) => mapStrings(data, (text) => startOf(redact(text), MAX_TEXT_LENGTH));
  const ending = (text: string) => endOf(redact(text), MAX_OUTPUT_LENGTH);
  function isStarter(id: string): boolean {
    const file = deepestOf(pageFolders(runtime).map((folder) => join(folder, id)), isFile);
    return file !== null && isUneditedStarter(runtime, id, readLossyText(file) ?? "");
  }
  function whyItFailed({ name, project, state }: ProcessStatus): string | undefined {
    if (state !== "failed") return undefined;
    const { entries } = queryLogs([processLog(runtime, project, name)], {
      lines: 20,
      mask: redact,
    });
    return endOf(entries.map(({ text }) => text).join("\n"), MAX_OUTPUT_LENGTH);
  }
  return {
    ...short({
      folder: runtime.cwd,
      project,
      problems: [...problems],
      ports: ownPorts.map(({ port, pid, command }) => ({ port, pid, command })),
      variables: variableRows(runtime),
      env_doctor: env.verdict,
      env_problems: env.problems,
      warnings: scan?.warnings.map(({ severity, title }) => ({ severity, title })) ?? [],
      pages: pages.filter(({ id, provider }) => !provider && !isStarter(id))
        .map(({ id }) => id),
      tasks: tasks.map(({ name }) => name),
      commands,
    }),
    processes: processes.map((status) => {
      const { name, state, url, crash } = processRow(status);
      return { ...short({ name, state, url, crash }), output: whyItFailed(status) };
    }),
    collectors: collectorRows(snapshot.collectors)
      .filter(({ name, state }) =>
        state !== "disabled" && (name !== HOUSEKEEPER || state === "error")
      )
      .map((row) => ({
        ...short(row),
        output: ["error", "warn"].includes(row.state)
          ? ending(collectorText(runtime, row.name))
          : undefined,
      })),
  };
}
