// Starts and stops a project's dev processes from its view.
import { planProcesses } from "../../core/processes/mod.ts";
import { processesHere } from "../../core/processes/state.ts";
import { inertRuntime, projectUrl } from "../../core/projects/mod.ts";
import { loadRuntime } from "../../runtime/load.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebContext } from "../context.ts";
import { requestedProject } from "../projects/routes.ts";
import { parametersOf } from "../request/parameters.ts";
import { refusal, type Route } from "../route.ts";
import { mayStart, NOT_APPROVED } from "./approval.ts";

type Action = "start" | "stop" | "restart";

/** The project's processes may be declared in several of its folders. */
async function stop(c: WebContext, here: Runtime, names: string[]): Promise<void> {
  const folders = new Set(processesHere(here).map(({ project }) => project));
  for (const folder of folders) await c.env.service.processes.stop(folder, names);
}

function route(action: Action): Route {
  async function handle(c: WebContext): Promise<Response> {
    const project = await requestedProject(c);
    const { process } = await parametersOf(c);
    const names = process ? [process] : [];
    const { callerEnv } = c.get("runtime");
    const here = await inertRuntime(project.path, callerEnv);
    if (action === "stop") await stop(c, here, names);
    else {
      if (!await mayStart(here, project)) throw refusal(403, NOT_APPROVED);
      const running = processesHere(here).find(({ name }) => name === process);
      const cwd = running?.project ?? project.path;
      const plan = await planProcesses(await loadRuntime({ cwd, callerEnv }), names);
      const chosen = process ? names : plan.wanted;
      await c.env.service.processes.start(plan, action === "restart" ? chosen : []);
    }
    const isPlainForm = c.req.header("Accept")?.includes("text/html");
    return isPlainForm ? c.redirect(projectUrl(project.path), 303) : c.body(null, 204);
  }
  return { methods: ["POST"], path: `/system/processes/${action}`, access: "helper", handle };
}

export const processRoutes: Route[] = [route("start"), route("stop"), route("restart")];
