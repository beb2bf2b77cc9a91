import type { Folder } from "../folder.ts";
import type { Task } from "../task.ts";

/** Attributes, name, parameters, dependencies and body. */
const RECIPE =
  /^((?:\[.*\]\n){0,9})@?([A-Za-z_][\w-]*)((?:"[^"\n]*"|'[^'\n]*'|[^:"'\n])*):(?!=)(.*)((?:\n(?:[ \t].*|(?=\n)))*)/gm;
const IMPORT = /^import\?? +["'](?:\.\/)?(.+)["']/gm;

function hasRequired(parameters: string): boolean {
  const words = parameters.replace(/"[^"]*"|'[^']*'|\([^)]*\)/g, "").split(/\s+/);
  return words.some((word) => /^[+$]*[\w-]+$/.test(word));
}

export default function justTasks(folder: Folder): Task[] {
  const file = folder.first("justfile", "Justfile", ".justfile", "JUSTFILE");
  if (!file) return [];
  const own = folder.text(file);
  const imported = Array.from(own.matchAll(IMPORT), ([, name]) => name);
  const recipes = [...`${own}\n${folder.text(...imported)}`.matchAll(RECIPE)];
  return recipes
    .filter(([, attributes, name]) => !name.startsWith("_") && !/\bprivate\b/.test(attributes))
    .map(([, , name, parameters, needs, body]) => ({
      name,
      folder,
      file,
      argv: ["just", name],
      body,
      needs: needs.split(/[\s()]+/),
      hasParameters: hasRequired(parameters),
    }));
}
