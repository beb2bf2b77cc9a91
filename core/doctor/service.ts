// What the service needs of this machine: to know who is calling, and a lasting place for results.
import { loadConfig } from "../../runtime/config/load.ts";
import { attempt } from "../../runtime/errors.ts";
import { isLasting, lastingRootPath } from "../../runtime/state/lasting.ts";
import type { Runtime } from "../../runtime/types.ts";
import { probeSocketOwner } from "../auth/mod.ts";
import { type DoctorFinding, finding } from "./finding.ts";

const ACCOUNT_PROBLEMS = {
  unsupported: "This system cannot say which account is calling the web service, so every " +
    "account on this machine is admin.\nDo not serve on a machine that you share with people " +
    'you do not trust. To accept this, set "web": {"admin": "loopback"}.',
  failed: "Cannot find out which account is calling the web service, so you would have to log " +
    "in.\nThat takes cat and /proc on Linux, and lsof on macOS. If nobody else uses this " +
    'machine, set "web": {"admin": "loopback"}.',
};

async function accountProblem(runtime: Runtime): Promise<string | null> {
  if (attempt(() => loadConfig(runtime))?.web?.admin === "loopback") return null;
  // With no loopback interface, no other account can connect.
  const owner = await probeSocketOwner(runtime.callerEnv).catch((error) => {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return null;
  });
  return typeof owner === "string" ? ACCOUNT_PROBLEMS[owner] : null;
}

function stateProblem(runtime: Runtime): string | null {
  if (isLasting(runtime)) return null;
  return `Results will be lost at the next reboot: they cannot be kept in ${
    lastingRootPath(runtime)
  }.\n` +
    "Make that folder writable, or set XDG_STATE_HOME to one that is.";
}

export async function checkService(runtime: Runtime): Promise<DoctorFinding[]> {
  return [await accountProblem(runtime), stateProblem(runtime)]
    .flatMap((problem) => problem ? finding("service", "warn", problem) : []);
}
