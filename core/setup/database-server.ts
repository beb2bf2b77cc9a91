// A database server that the app's settings call for, and that `up` will not start.
import { isPortFree } from "../ports/probe.ts";
import type { Folder } from "../manifests/folder.ts";
import { runsDatabase } from "../processes/address.ts";
import type { Declared } from "../processes/sources.ts";
import { enginesNeededBy, localPortOf } from "../processes/sources/databases.ts";
import type { SetupStep } from "./steps.ts";

const NAMES: Record<string, string> = { postgres: "PostgreSQL", mysql: "MySQL", mongo: "MongoDB" };

export async function databaseSteps(
  folders: Folder[],
  declared: Declared | null,
): Promise<SetupStep[]> {
  const mayStartIt = !declared || declared.source === "config" ||
    declared.specs.some(({ kind, stop, command }) =>
      kind === "compose" || stop || runsDatabase(command)
    );
  if (mayStartIt) return [];
  const steps: SetupStep[] = [];
  for (const engine of enginesNeededBy(folders, { byDriver: false }).filter((it) => NAMES[it])) {
    const port = localPortOf(folders, engine);
    if (!port || !await isPortFree(port)) continue;
    const problem = `The app's settings call for ${
      NAMES[engine]
    }, and nothing listens on port ${port}.`;
    steps.push({ kind: "database", problem, fix: "Start that server." });
  }
  return steps;
}
