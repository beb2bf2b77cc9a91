import { findDeclared } from "../../../core/processes/mod.ts";
import {
  isActive,
  processesHere,
  type ProcessState,
  type ProcessStatus,
  processUrl,
  readProcessLog,
} from "../../../core/processes/state.ts";
import { maskCredentials } from "../../../core/redact/secrets.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { endOfOutput } from "../../overview/output.ts";
import { mayStart, NOT_APPROVED } from "../../processes/approval.ts";
import type { ProjectCard } from "./card.ts";

/** The `data-state` that draws each. */
const LOOKS: Record<ProcessState | "stopped", string> = {
  stopped: "idle",
  waiting: "running",
  starting: "running",
  ready: "ok",
  unhealthy: "error",
  restarting: "warn",
  exited: "idle",
  failed: "error",
};

type Known = Pick<ProcessStatus, "name" | "project" | "command">;

function processRow(runtime: Runtime, { name, project, command }: Known, status?: ProcessStatus) {
  const state = status?.state ?? "stopped";
  return {
    name,
    command: maskCredentials(command),
    state,
    look: LOOKS[state],
    isActive: status !== undefined && isActive(status),
    port: status?.port,
    href: status && processUrl(status),
    log: endOfOutput(readProcessLog(runtime, project, name)),
  };
}

export default {
  id: "processes",
  title: "Dev processes",
  access: "helper",
  column: "top",
  group: "board",
  view: "processes/card",
  async load(_c, { project, runtime }) {
    const running = new Map(processesHere(runtime).map((status) => [status.name, status]));
    const declared = await findDeclared(runtime);
    const listed = declared?.specs.map((spec) => ({ ...spec, project: declared.folder })) ?? [];
    const known = new Map([...listed, ...running.values()].map((it) => [it.name, it]));
    return {
      path: project.path,
      rows: Array.from(known.values(), (it) => processRow(runtime, it, running.get(it.name))),
      refusal: await mayStart(runtime, project) ? null : NOT_APPROVED,
    };
  },
} satisfies ProjectCard;
