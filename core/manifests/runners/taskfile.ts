import { dig, entriesAt, textsAt } from "../../../runtime/json.ts";
import type { Folder } from "../folder.ts";
import type { Task } from "../task.ts";

const FILES = ["", ".dist"].flatMap((part) =>
  ["Taskfile", "taskfile"].flatMap((name) => [`${name}${part}.yml`, `${name}${part}.yaml`])
);

export default async function taskfileTasks(folder: Folder): Promise<Task[]> {
  const file = folder.first(...FILES);
  if (!file) return [];
  const entries = entriesAt(await folder.document(file), "tasks");
  return entries.filter(([, entry]) => dig(entry, "internal") !== true).map(([name, entry]) => {
    const steps = [entry, dig(entry, "cmds")].flat();
    const first = [dig(entry, "deps")].flat();
    const commands = steps.flatMap((step) => [...textsAt(step), ...textsAt(step, "cmd")]);
    return {
      name,
      folder,
      file,
      argv: ["task", name],
      needsDashes: true,
      body: [...textsAt(entry, "dir").map((dir) => `cd ${dir}`), ...commands].join("\n"),
      needs: [...textsAt(first), ...[...first, ...steps].flatMap((step) => textsAt(step, "task"))],
    };
  });
}
