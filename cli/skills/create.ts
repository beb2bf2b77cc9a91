import { userPath } from "../../runtime/layers/locations.ts";
import { basename } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import { createSkill } from "../../skills/create.ts";
import { printJson, printLines } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";

export async function create(runtime: Runtime, typed: string, format: Format | undefined) {
  const path = userPath(runtime, typed);
  const name = basename(path);
  await createSkill(path, runtime.env);
  if (format === "json") return printJson({ name, path });
  printLines([
    `Made the skill ${name} in ${path}. To try it:`,
    `  dashboard skills install ${quoteForSh(typed === name ? `./${name}` : path)}`,
    `  dashboard ${name}.hello`,
  ]);
}
