// The dev processes of `dashboard up`, by project.
import { attempt } from "../../runtime/errors.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { isInside } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listProcesses, type ProcessStatus } from "../processes/state.ts";

export interface ProjectProcess extends ProcessStatus {
  /** The checkout around the folder that declares it, or else that folder. */
  path: string;
}

/** None if the state cannot be read: the rest of a project is still worth showing. */
export function projectProcesses(runtime: Runtime): ProjectProcess[] {
  return (attempt(() => listProcesses(runtime)) ?? []).map((status) => {
    const checkout = findCheckout(status.project);
    // A home folder that is under git is not the project of every folder in it.
    const isProject = checkout !== null && !isInside(checkout, runtime.home);
    return { ...status, path: isProject ? checkout : status.project };
  });
}

export function processesOf(processes: ProjectProcess[], path: string): ProjectProcess[] {
  return processes.filter((status) => status.path === path);
}
