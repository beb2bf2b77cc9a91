// Starts and stops a project's dev processes from its view.
import { down, restart, up } from "../../core/control/processes.ts";
import { processesHere } from "../../core/processes/state.ts";
import { projectUrl } from "../../core/projects/addresses.ts";
import { inertRuntime } from "../../runtime/load.ts";
import type { WebContext } from "../context.ts";
import { operationRoute } from "../operations.ts";
import { requestedProject } from "../projects/routes.ts";
import { parametersOf } from "../request/parameters.ts";
import type { Route } from "../route.ts";

async function readCall(c: WebContext) {
  const { path } = await requestedProject(c);
  const { process } = await parametersOf(c);
  const { callerEnv } = c.get("runtime");
  const root = await inertRuntime(path, callerEnv);
  // A project's processes may be declared in several of its folders.
  const folder = processesHere(root).find(({ name }) => name === process)?.project ?? path;
  return {
    input: { names: process ? [process] : [], wait: false },
    runtime: folder === path ? root : await inertRuntime(folder, callerEnv),
    back: projectUrl(path),
  };
}

export const processRoutes: Route[] = [
  operationRoute("/system/processes/start", up, readCall),
  operationRoute("/system/processes/stop", down, readCall),
  operationRoute("/system/processes/restart", restart, readCall),
];
