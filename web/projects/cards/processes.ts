import { objectionTo } from "../../../core/control/operation.ts";
import { up } from "../../../core/control/processes.ts";
import { findDeclared } from "../../../core/processes/sources.ts";
import {
  crashInWords,
  isActive,
  ofProjectHere,
  processAddress,
  processLink,
  type ProcessState,
  type ProcessStatus,
} from "../../../core/processes/state.ts";
import { maskerFor } from "../../../core/redact/known.ts";
import { errorText } from "../../../runtime/errors.ts";
import { snapshotFor } from "../../snapshot.ts";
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

function processRow({ name, command }: { name: string; command: string }, status?: ProcessStatus) {
  const state = status?.state ?? "stopped";
  return {
    name,
    command,
    state,
    look: LOOKS[state],
    isActive: status !== undefined && isActive(status),
    address: status && processAddress(status)?.replace(/^(http:\/\/)?localhost|^http:\/\//, ""),
    href: status && processLink(status),
    isExposed: status?.exposed,
    crash: status && crashInWords(status),
    problem: LOOKS[state] === "error" ? status?.problem : null,
  };
}

export default {
  id: "processes",
  title: "Dev processes",
  access: "helper",
  column: "top",
  group: "board",
  view: "processes/card",
  async load(c, { project, runtime }) {
    const { processes } = await snapshotFor(c, ["processes"]);
    const running = new Map(ofProjectHere(runtime, processes).map((it) => [it.name, it]));
    // What runs can still be stopped while the file that declares it is broken.
    const { specs, error } = await findDeclared(runtime).then(
      (declared) => ({ specs: declared?.specs ?? [], error: null }),
      (error) => ({ specs: [], error: errorText(error) }),
    );
    const known = new Map([...specs, ...running.values()].map((it) => [it.name, it]));
    const mask = known.size > 0 ? await maskerFor(runtime) : String;
    return {
      path: project.path,
      rows: Array.from(
        known.values(),
        ({ name, command }) => processRow({ name, command: mask(command) }, running.get(name)),
      ),
      error,
      refusal: await objectionTo(up, { runtime, caller: "page" }),
    };
  },
} satisfies ProjectCard;
