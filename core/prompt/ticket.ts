import { isOn } from "../../runtime/json.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import type { Runtime } from "../../runtime/types.ts";
import { PROGRAM_TIMEOUT_MS } from "./branch.ts";

export interface Ticket {
  /** Empty when there is none. */
  ref: string;
  /** The indicators are on tmux's status line, so the prompt leaves them out. */
  hasStatusLine: boolean;
  /** The tmux that had to be asked, and what it said. */
  asked?: { tmux: string; answer: string };
}

/** The tmux to ask, since the shell has no ticket of its own. */
function tmuxToAsk({ env, approvedEnv }: Runtime): string | null {
  const mustAsk = env.TMUX && !env.WORKSPACE_REF && !env.TICKET_REF;
  return mustAsk ? findProgram("tmux", approvedEnv) : null;
}

function ticketFrom({ env }: Runtime, asked: Ticket["asked"]): Ticket {
  const { WORKSPACE_REF, TICKET_REF, TMUX, DEVELOPER_DASHBOARD_TMUX_STATUS } = env;
  const ofSession = /^TICKET_REF=(.*)/.exec(asked?.answer ?? "")?.[1] ?? "";
  const ref = WORKSPACE_REF || TICKET_REF || ofSession;
  const hasStatusLine = Boolean(TMUX) && (ref !== "" || isOn(DEVELOPER_DASHBOARD_TMUX_STATUS));
  return { ref, hasStatusLine, asked };
}

export async function currentTicket(runtime: Runtime): Promise<Ticket> {
  const tmux = tmuxToAsk(runtime);
  if (!tmux) return ticketFrom(runtime, undefined);
  const argv = [tmux, "show-environment", "TICKET_REF"];
  const { runProgram } = await import("../../runtime/programs/run.ts");
  const place = { cwd: runtime.home, env: runtime.approvedEnv };
  const run = await runProgram({ argv, ...place, timeoutMs: PROGRAM_TIMEOUT_MS }).catch(() => null);
  const answer = run?.code === 0 ? run.stdout.replace(/\n+$/, "") : "";
  return ticketFrom(runtime, { tmux, answer });
}

/** The ticket if tmux knows of none. A new shell checks that itself, in less time than we could. */
export function ticketBeforeAsking(runtime: Runtime): Ticket {
  const tmux = tmuxToAsk(runtime);
  return ticketFrom(runtime, tmux ? { tmux, answer: "" } : undefined);
}
