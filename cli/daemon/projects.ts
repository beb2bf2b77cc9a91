// What the home service does for the user's projects: it runs the collectors of watched ones, and
// notes their ports for the prompt.
import { type Assignment, WatchedCollectors } from "../../core/collectors/scheduling.ts";
import { PortRecorder } from "../../core/ports/mod.ts";
import type { LiveRuntime } from "../../runtime/config/live-runtime.ts";
import { within } from "../../runtime/deadline.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { isServing, sendRequestTo } from "./client.ts";

const ANSWER_TIMEOUT_MS = 1000;

function isHome(source: LiveRuntime | null): source is LiveRuntime {
  return source?.runtime.layers.length === 1;
}

export class ProjectsComponent {
  private readonly collectors: WatchedCollectors;
  private readonly ports = new PortRecorder();
  /** By state folder. A service that is busy is taken to run what it ran before. */
  private readonly knownLoops = new Map<string, string[]>();

  constructor(log: (line: string) => void) {
    const loopsElsewhere = (runtime: Runtime) => this.loopsOfOwnService(runtime);
    this.collectors = new WatchedCollectors({ loopsElsewhere, log });
  }

  /** `followed` is the source whose scheduled collectors all run, if they do. */
  assignments(followed: LiveRuntime | null): Assignment[] {
    return isHome(followed) ? this.collectors.assignments() : [];
  }

  /** Tells whether the assignments may have changed. */
  async poll(sources: LiveRuntime[], followed: LiveRuntime | null): Promise<boolean> {
    const home = sources.find(isHome);
    if (home) this.ports.recordIfDue(home.runtime);
    return isHome(followed) && await this.collectors.refresh(followed);
  }

  close(): Promise<void> {
    return this.ports.close();
  }

  private async loopsOfOwnService(runtime: Runtime): Promise<string[]> {
    const folders = runtime.layers.slice(1).map(({ root }) => stateFolderPath(runtime, root));
    const served = folders.filter(isServing);
    for (const folder of served) {
      const request = sendRequestTo(folder, {}).catch(() => null);
      const response = await within({ timeoutMs: ANSWER_TIMEOUT_MS }, request);
      if (response) this.knownLoops.set(folder, response.loops.map(({ name }) => name));
    }
    return served.flatMap((folder) => this.knownLoops.get(folder) ?? []);
  }
}
