// What `dashboard context` knows about one folder. A part that fails is named, and the rest is shown.
import { explain } from "../../runtime/errors.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import type { Runtime } from "../../runtime/types.ts";
import { HOUSEKEEPER } from "../collectors/definitions.ts";
import { lastScan } from "../inspect/history.ts";
import { listPages } from "../pages/mod.ts";
import { readProcessLog } from "../processes/state.ts";
import { createRedactor, endOf, mapStrings, startOf } from "./redactor.ts";
import {
  collectorRows,
  collectorText,
  currentProject,
  envVerdict,
  processRows,
  rawPorts,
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
  commands: "dashboard help",
};

/** Everything in the result has been redacted. */
export async function gatherContext(runtime: Runtime, commands: string[]) {
  const problems = new Set(setupProblems(runtime));
  async function orElse<T>(fallback: T, read: () => T | Promise<T>): Promise<T> {
    try {
      return await read();
    } catch (error) {
      const explanation = explain(error);
      if (!explanation) throw error;
      problems.add(explanation);
      return fallback;
    }
  }
  const root = findCheckout(runtime.cwd) ?? runtime.cwd;
  const [project, ports, env, collectors, processes, pages, scan] = await Promise.all([
    currentProject(runtime),
    orElse([], () => rawPorts(runtime, [root])),
    orElse({ verdict: null, problems: [] }, () => envVerdict(runtime)),
    orElse([], () => collectorRows(runtime)),
    orElse([], () => processRows(runtime)),
    orElse([], () => listPages(runtime)),
    orElse(null, () => lastScan(runtime)),
  ]);
  const ownPorts = ports.filter(({ project }) => project !== null);
  const folders = [
    ...ownPorts.flatMap(({ folder }) => folder ?? []),
    ...processes.map(({ project }) => project),
  ];
  const redact = await createRedactor(runtime, [root, ...folders]);
  const short = <T>(data: T) => mapStrings(data, (text) => startOf(redact(text), MAX_TEXT_LENGTH));
  const ending = (text: string) => endOf(redact(text), MAX_OUTPUT_LENGTH);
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
      pages: pages.filter(({ provider }) => !provider).map(({ id }) => id),
      commands,
    }),
    processes: processes.map(({ name, state, url, project }) => ({
      ...short({ name, state, url }),
      output: state === "failed" ? ending(readProcessLog(runtime, project, name)) : undefined,
    })),
    collectors: collectors.filter(({ name, state }) => name !== HOUSEKEEPER || state === "error")
      .map((row) => ({
        ...short(row),
        output: ["error", "warn"].includes(row.state)
          ? ending(collectorText(runtime, row.name))
          : undefined,
      })),
  };
}
