import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { writableConfigFile } from "../../runtime/layers/locations.ts";
import type { Runtime } from "../../runtime/types.ts";
import { parseCheck } from "./checks/settings.ts";
import { allCollectors, type Collector } from "./definitions.ts";
import { loopProblem } from "./timetable.ts";

function taken(name: string): UserError {
  return new UserError(
    `There is a collector named "${name}" already.`,
    "Choose another name, or change that one in config.json.",
  );
}

/** Adds a collector to the deepest layer's config, and returns that file. */
export function addCollector(runtime: Runtime, collector: Collector): string {
  const { name } = collector;
  if (name.trim() === "") throw new UserError("NAME is empty.", "Give the collector a name.");
  if (collector.check) parseCheck(collector.check);
  const problem = loopProblem(collector);
  if (problem) throw new UserError(problem);
  const file = writableConfigFile(runtime);
  editJsonFile(runtime, file, ({ collectors }) => {
    const known = allCollectors(runtime, loadConfig(runtime));
    if (known.some((other) => other.name === name)) throw taken(name);
    return [
      Array.isArray(collectors) ? [["collectors", -1], collector] : [["collectors"], [collector]],
    ];
  });
  return file;
}
