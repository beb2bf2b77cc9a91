// Keeps the ports current for an open page. Listing the sockets is cheap, and asking whose they are
// is not, so that waits for a change.
import { listeningSockets } from "../../core/ports/mod.ts";
import { type Project, type ProjectPort, projectPorts } from "../../core/projects/mod.ts";
import { messageOf } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";

/** Docker can publish a port without a socket. */
const MAX_AGE_MS = 15_000;

export class PortPoller {
  ports: ProjectPort[] = [];
  error: string | null = null;
  private seen = "";
  private expiresAt = 0;

  /** Never fails. */
  async poll(runtime: Runtime, found: Project[]): Promise<void> {
    try {
      const seen = JSON.stringify([await listeningSockets(runtime.callerEnv), found]);
      if (seen === this.seen && performance.now() < this.expiresAt) return;
      this.ports = (await projectPorts(runtime, found)).filter(({ pid }) => pid !== Deno.pid);
      this.seen = seen;
      this.expiresAt = performance.now() + MAX_AGE_MS;
      this.error = null;
    } catch (error) {
      this.error = messageOf(error);
    }
  }
}
