// An app whose two halves each have a task, such as `dev:server` and `dev:client`, and none for both.
import type { Folder } from "../../manifests/folder.ts";
import { RUNNERS } from "../../manifests/runners/registry.ts";
import { fullText, taskCommand } from "../../manifests/task.ts";
import { CONTAINERS, PRODUCTION } from "./commands.ts";
import { type Found, whole } from "./source.ts";
import { specOfCommand } from "./task-runner.ts";

const VERBS = ["dev", "serve", "start", "run"];
const HALVES = { backend: "back-?end|server|api", frontend: "front-?end|client|web|ui" };

export async function fromHalves(folder: Folder): Promise<Found | null> {
  const tasks = (await Promise.all(RUNNERS.map(async (read) => await read(folder)))).flat();
  for (const verb of tasks.length > 1 ? VERBS : []) {
    const specs = Object.entries(HALVES).flatMap(([half, words]) => {
      const named = new RegExp(`^(?:${verb}[-_:](?:${words})|(?:${words})[-_:]${verb})$`);
      const task = tasks.find(({ name, hasParameters }) => named.test(name) && !hasParameters);
      const text = task ? fullText(task, tasks) : "";
      if (!task || PRODUCTION.test(text) || CONTAINERS.test(text)) return [];
      const spec = specOfCommand(half, taskCommand(task), task.file, text);
      // They find each other on the ports that the project has chosen.
      return { ...spec, env: { PORT: null } };
    });
    if (specs.length === 2) return whole(folder, specs);
  }
  return null;
}
