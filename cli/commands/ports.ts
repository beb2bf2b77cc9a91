import { shortCommand } from "../../core/ports/list.ts";
import { findProjects } from "../../core/projects/find.ts";
import { portJson } from "../../core/snapshot/json.ts";
import { takeSnapshot } from "../../core/snapshot/snapshot.ts";
import type { ProjectPort } from "../../core/snapshot/ports.ts";
import { UserError } from "../../runtime/errors.ts";
import { collapseHome } from "../../runtime/path.ts";
import { shortened } from "../../runtime/text/words.ts";
import { performHere } from "../daemon/perform.ts";
import { command } from "../frame/command.ts";
import { printable, printJson, printLine, warn } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";

const MAX_PORT = 65_535;
const MAX_COMMAND_LENGTH = 70;

function parsePort(text: string): number {
  const port = Number(text.match(/^:?(\d+)$/)?.[1]);
  if (port >= 1 && port <= MAX_PORT) return port;
  throw new UserError(`"${text}" is no port.`, `Use a whole number from 1 to ${MAX_PORT}.`);
}

const kill = command({
  summary: "End your own process that listens on a port",
  description: "It gets 3 s to end by itself. A dev process is stopped as by down.",
  args: { port: { help: "The port" } },
  flags: { output: outputFlag },
  examples: ["dashboard ports kill 3000"],
  needs: ["write", "run", "net"],
  async run({ args, flags }, { runtime }) {
    const port = parsePort(args.port);
    const say = flags.output === "json" ? warn : printLine;
    function announce(holder: ProjectPort): void {
      const what = shortened(shortCommand(holder), MAX_COMMAND_LENGTH);
      const place = holder.folder ? ` in ${collapseHome(holder.folder, runtime.home)}` : "";
      say(printable(`Ending process ${holder.pid} (${what})${place}.`));
    }
    const { freePort } = await import("../../core/control/ports.ts");
    const ended = await performHere(freePort, { port, announce }, runtime);
    if (flags.output === "json") printJson(ended.map(portJson));
    else if (ended.length === 0) printLine(`Nothing listens on port ${port}.`);
  },
});

export default command({
  summary: "List your listening TCP ports, with their processes and projects",
  description: "Docker's published ports are listed too, by their Compose folder.",
  args: { port: { help: "Only this port, whoever has it", optional: true } },
  flags: { output: outputFlag },
  subcommands: { kill },
  examples: ["dashboard ports", "dashboard ports 3000"],
  needs: ["run"],
  async run({ args, flags }, { runtime }) {
    const wanted = args.port === undefined ? null : parsePort(args.port);
    const projects = findProjects(runtime);
    const names = new Map(projects.map(({ path, name }) => [path, name]));
    const options = { docker: true, everyUser: wanted !== null };
    const snapshot = await takeSnapshot(["ports"], { runtime, among: projects, ports: options });
    if (snapshot.errors.ports) throw new UserError(snapshot.errors.ports);
    const ports = snapshot.ports.filter(({ port }) => wanted === null || port === wanted);
    report(ports.map(portJson), flags.output, () => ({
      head: ["Port", "Address", "Project", "PID", "Command"],
      rows: ports.map(({ port, address, project, process, pid, command }) => {
        const owner = [names.get(project ?? ""), process && `(${process})`].filter(Boolean).join(
          " ",
        );
        const shown = wanted ? command : shortened(shortCommand({ command }), MAX_COMMAND_LENGTH);
        return [port, address, owner || null, pid, shown || "(another user's)"];
      }),
      empty: wanted ? `Nothing listens on port ${wanted}.` : "Nothing of yours listens on a port.",
    }));
  },
});
