import type { ProjectPort, ProjectState } from "../../../core/projects/mod.ts";
import type { Config } from "../../../runtime/config/schema.ts";
import type { Runtime } from "../../../runtime/types.ts";

export interface PartContext {
  runtime: Runtime;
  config: Config;
  /** A viewer sees no projects, and no link that holds a password. */
  isViewer: boolean;
  projects(): Promise<{ projects: ProjectState[]; ports: ProjectPort[] }>;
}

export type PartQuery = Partial<Record<"kind" | "name" | "path" | "group", string>>;
