// Deno gives a program a process group by forking this whole process, which costs the service
// several times as much as starting the program through `setsid`.
import { isExecutable } from "../files/read.ts";
import { endProcess } from "./children.ts";
import { sendSignal } from "./spawn.ts";

const SETSID = "/usr/bin/setsid";

export function findSetsid(): string | undefined {
  return Deno.build.os === "linux" && isExecutable(SETSID) ? SETSID : undefined;
}

/** For an instant after its start, a child of `setsid` has not made its group yet. */
export function endNewGroup(child: Deno.ChildProcess, graceMs?: number): Promise<void> {
  try {
    if (!sendSignal(-child.pid, "SIGCONT")) child.kill("SIGKILL");
  } catch {
    // It has ended already.
  }
  return endProcess(-child.pid, graceMs);
}
