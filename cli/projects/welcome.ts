// What `init` says on a terminal.
import { takeSnapshot } from "../../core/snapshot/snapshot.ts";
import { deepestLayer } from "../../runtime/layers/locations.ts";
import { collapseHome } from "../../runtime/path.ts";
import { counted, listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { paint, printable } from "../frame/output.ts";

/** The scan is stored too, so the first overview is there at once. */
async function whatWasFound(runtime: Runtime): Promise<string | null> {
  const { projects, ports } = await takeSnapshot(["projects", "ports"], { runtime });
  if (projects.length === 0) return null;
  const counts = {
    "with uncommitted changes": projects.filter(({ changed }) => changed).length,
    "with unpushed commits": projects.filter(({ unpushed }) => unpushed).length,
    "listening on a port": new Set(ports.flatMap(({ project }) => project ?? [])).size,
  };
  const facts = Object.entries(counts).flatMap(([what, count]) => count ? `${count} ${what}` : []);
  const details = facts.length > 0 ? `: ${listInWords(facts)}` : "";
  return `Found ${counted(projects.length, "project")}${details}.`;
}

export async function welcomeLines(runtime: Runtime): Promise<string[]> {
  const found = await whatWasFound(runtime);
  const steps = [
    ["dashboard open", "Open the overview in your browser"],
    found
      ? ["dashboard projects", "List the projects here"]
      : ["dashboard projects add DIR", "Say where your projects are"],
    ["dashboard shell --install --full", "Show git, ports and checks in your prompt"],
  ];
  const width = Math.max(...steps.map(([line]) => line.length));
  return [
    printable(`Set up ${collapseHome(deepestLayer(runtime), runtime.home)}.`),
    found ?? "Found no git checkouts in ~/src, ~/code, ~/work or the other usual folders.",
    "",
    ...steps.map(([line, purpose]) => `  ${paint("bold", line.padEnd(width))}  ${purpose}`),
  ];
}
