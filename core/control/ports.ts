import * as v from "valibot";
import { UserError } from "../../runtime/errors.ts";
import { endProcess } from "../../runtime/programs/children.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { homeRuntime } from "../service/places.ts";
import type { ProjectPort } from "../snapshot/ports.ts";
import { takeSnapshot } from "../snapshot/snapshot.ts";
import { operation } from "./operation.ts";

const GRACE_MS = 3000;
/** Each holds the ports of every container, so ending it would take them all down. */
const CONTAINER_PROXY =
  /^(com\.docker|docker-proxy|rootlesskit|rootlessport|vpnkit|gvproxy|OrbStack|limactl)/;

function requireOwn({ port, pid, container, program }: ProjectPort): void {
  if (container || CONTAINER_PROXY.test(program)) {
    throw new UserError(
      `Port ${port} belongs to a container, so nothing was ended.`,
      `Stop that: docker stop ${container ? quoteForSh(container) : "NAME"}`,
    );
  }
  if (pid === null) {
    throw new UserError(`Port ${port} belongs to another user, so nothing was ended.`);
  }
}

/** Ends the user's own processes that listen on a port. `announce` hears of each beforehand. */
export const freePort = operation({
  input: v.object({
    port: v.number(),
    announce: v.custom<(holder: ProjectPort) => void>((value) => typeof value === "function"),
  }),
  access: {},
  async run({ port, announce }, { runtime, link }): Promise<ProjectPort[]> {
    const read = async (everyUser: boolean) => {
      const snapshot = await takeSnapshot(["ports", "processes"], {
        runtime,
        ports: { docker: true, everyUser },
      });
      if (snapshot.errors.ports) throw new UserError(snapshot.errors.ports);
      return { ...snapshot, ports: snapshot.ports.filter((it) => it.port === port) };
    };
    const { ports, processes } = await read(false);
    if (ports.length === 0) {
      (await read(true)).ports.forEach((it) => requireOwn({ ...it, pid: null }));
    }
    const holders = [...new Map(ports.map((it) => [it.pid, it])).values()];
    holders.forEach(requireOwn);
    holders.forEach((holder) => announce(holder));
    await Promise.all(holders.map(async ({ pid, process, project }) => {
      const managed = processes.find(({ name, checkout }) =>
        name === process && checkout === project
      );
      if (!managed) return await endProcess(pid!, GRACE_MS);
      // Its supervisor would start it again.
      await link.call(await homeRuntime(runtime), "down", {
        project: managed.project,
        names: [managed.name],
      });
    }));
    return holders;
  },
});
