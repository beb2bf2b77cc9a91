// The scripts that a language's own manifest holds.
import { entriesAt, textsAt } from "../../../runtime/json.ts";
import type { Folder } from "../folder.ts";
import { DENO_FILES, packageManagerOf } from "../node.ts";
import { pythonProgram } from "../python.ts";
import type { Task } from "../task.ts";

export function packageScripts(folder: Folder): Task[] {
  const file = "package.json";
  const scripts = entriesAt(folder.json(file), "scripts");
  const manager = scripts.length > 0 ? packageManagerOf(folder) : "";
  return scripts.filter(([, body]) => typeof body === "string" && body).map(([name, body]) => {
    const argv = [manager, "run", name];
    return { name, folder, file, argv, needsDashes: manager === "npm", body: String(body) };
  });
}

export function denoTasks(folder: Folder): Task[] {
  const file = folder.first(...DENO_FILES);
  if (!file) return [];
  return entriesAt(folder.json(file), "tasks").map(([name, entry]) => {
    const body = [...textsAt(entry), ...textsAt(entry, "command")].join("\n");
    const needs = textsAt(entry, "dependencies");
    return { name, folder, file, argv: ["deno", "task", name], body, needs };
  });
}

export function composerScripts(folder: Folder): Task[] {
  const file = "composer.json";
  return entriesAt(folder.json(file), "scripts")
    .filter(([name]) => !/^(?:pre|post)-/.test(name))
    .map(([name, entry]) => {
      const body = textsAt(entry).join("\n");
      return { name, folder, file, argv: ["composer", "run", name], needsDashes: true, body };
    });
}

/** Those of Poe, PDM and Pipenv. */
export async function pythonScripts(folder: Folder): Promise<Task[]> {
  const tables: [file: string, keys: string, tool: () => string][] = [
    ["pyproject.toml", "tool.poe.tasks", () => pythonProgram(folder, "poe")],
    ["pyproject.toml", "tool.pdm.scripts", () => "pdm run"],
    ["Pipfile", "scripts", () => "pipenv run"],
  ];
  const tasks: Task[] = [];
  for (const [file, keys, tool] of tables) {
    if (!folder.text(file).includes(`[${keys}`)) continue;
    for (const [name, entry] of entriesAt(await folder.document(file), ...keys.split("."))) {
      const body = [[], ["cmd"], ["shell"]].flatMap((key) => textsAt(entry, ...key)).join("\n");
      const argv = [...tool().replace(/^python3? -m /, "").split(" "), name];
      if (!name.startsWith("_")) tasks.push({ name, folder, file, argv, body });
    }
  }
  return tasks;
}
