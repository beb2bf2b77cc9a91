import { isOn } from "../../runtime/json.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import type { Runtime } from "../../runtime/types.ts";
import { outputOf } from "./program-output.ts";

export interface Ticket {
  /** Empty when there is none. */
  ref: string;
  /** The indicators are on tmux's status line, so the prompt leaves them out. */
  hasStatusLine: boolean;
  /** The tmux that had to be asked, and what it said. */
  asked?: { tmux: string; answer: string };
}

async function askTmux({ approvedEnv: env, home }: Runtime): Promise<Ticket["asked"]> {
  const tmux = findProgram("tmux", env);
  if (!tmux) return undefined;
  const argv = [tmux, "show-environment", "TICKET_REF"];
  return { tmux, answer: await outputOf({ argv, cwd: home, env }) };
}

export async function currentTicket(runtime: Runtime): Promise<Ticket> {
  const { WORKSPACE_REF, TICKET_REF, TMUX, DEVELOPER_DASHBOARD_TMUX_STATUS } = runtime.env;
  const exported = WORKSPACE_REF || TICKET_REF;
  const asked = TMUX && !exported ? await askTmux(runtime) : undefined;
  const ref = exported || (/^TICKET_REF=(.*)/.exec(asked?.answer ?? "")?.[1] ?? "");
  const hasStatusLine = Boolean(TMUX) && (ref !== "" || isOn(DEVELOPER_DASHBOARD_TMUX_STATUS));
  return { ref, hasStatusLine, asked };
}
