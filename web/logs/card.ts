import { logsOfProcesses } from "../../core/processes/logs.ts";
import type { ProjectCard } from "../projects/cards/card.ts";

/** It is in no group, so nothing draws it again: its script adds what is new. */
export default {
  id: "log",
  title: "Log",
  access: "helper",
  column: "top",
  view: "logs/card",
  async load(_c, { project, runtime }) {
    // The card of the processes says why there are none.
    const logs = await logsOfProcesses(runtime).catch(() => []);
    return { path: project.path, names: logs.map(({ name }) => name) };
  },
} satisfies ProjectCard;
