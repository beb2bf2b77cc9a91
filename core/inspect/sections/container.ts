import { findProgram } from "../../../runtime/programs/find.ts";
import { formatSize } from "../../../runtime/text/words.ts";
import { ciService, hostEnvironment } from "../facts/host.ts";
import { containerInsights } from "../insights/container.ts";
import type { Scan } from "../scan.ts";
import { row, type Section } from "../section.ts";

async function placeRows(scan: Scan) {
  const { container, wsl, cloud, memoryLimit, cpuLimit } = await hostEnvironment(scan);
  return [
    row("Container", container),
    row("CI", ciService(scan)?.name),
    row("WSL", wsl ? "yes" : "no"),
    row("Cloud", cloud),
    row("Memory limit", memoryLimit && formatSize(memoryLimit)),
    row("Processor limit", cpuLimit),
  ];
}

/** They are found, not run: a client may contact its daemon, which may be on another host. */
function clientRows({ env }: Scan) {
  return ["docker", "podman", "kubectl"].map((name) => row(name, findProgram(name, env)));
}

export default {
  name: "container",
  title: "Container and CI",
  tier: "standard",
  groups: [{ title: "Running in", rows: placeRows }, { title: "Clients", rows: clientRows }],
  insights: containerInsights,
} satisfies Section;
