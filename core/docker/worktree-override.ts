// A Compose file's host ports and container names exist once on a machine. In a worktree, a file of
// ours is laid over it, which leaves those to the main checkout.
import { portVariable } from "../../runtime/state/ports.ts";
import type { ComposeService } from "./compose-file.ts";

/** Whether it publishes a port that is not ours to choose, as `${DB_PORT:-5432}` is. */
export function hasFixedPort({ name, ports }: ComposeService): boolean {
  return ports.some(({ port, variable }) => port && variable !== portVariable(name));
}

function overridesOf(service: ComposeService, project: string): string[] {
  const { name, ports, containerName, networks } = service;
  // Docker chooses a free port where none is given.
  const published = ports.map(({ target }, index) =>
    `127.0.0.1:${index === 0 ? `\${${portVariable(name)}:-}` : ""}:${target}`
  );
  const lines = hasFixedPort(service) ? [`ports: !override ${JSON.stringify(published)}`] : [];
  if (!containerName) return lines;
  lines.push(`container_name: ${JSON.stringify(`${project}-${name}`)}`);
  // The other containers may call it by that name.
  const aliases = Object.fromEntries(networks.map((it) => [it, { aliases: [containerName] }]));
  return networks.length > 0 ? [...lines, `networks: ${JSON.stringify(aliases)}`] : lines;
}

/** The file's text. None if nothing would clash. */
export function worktreeOverride(services: ComposeService[], project: string): string | undefined {
  const entries = services.flatMap((service) => {
    const lines = overridesOf(service, project).map((line) => `    ${line}`);
    return lines.length > 0 ? [`  ${JSON.stringify(service.name)}:`, ...lines] : [];
  });
  return entries.length > 0 ? ["services:", ...entries, ""].join("\n") : undefined;
}
