import { findCheckout } from "../../runtime/git/checkout.ts";
import { gitQuery } from "../../runtime/git/command.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { dockerIndicator } from "./docker.ts";
import type { Indicator } from "./record.ts";

async function gitStatus(runtime: Runtime, checkout: string | null): Promise<string> {
  if (!checkout) return "none";
  const query = gitQuery(checkout, ["status", "--porcelain", "--untracked-files=no"], runtime.env);
  const result = await runProgram(query).catch(() => null);
  if (result?.code !== 0) return "none";
  return result.stdout ? "dirty" : "clean";
}

/** The docker, project and git indicators for a folder. */
export async function coreIndicators(runtime: Runtime, folder: string): Promise<Indicator[]> {
  const checkout = findCheckout(folder);
  const status = await gitStatus(runtime, checkout);
  const hidden = { prompt_visible: 0, updated_at: epochSeconds() } as const;
  const label = status === "dirty" ? "Git*" : "Git";
  return [
    dockerIndicator(runtime),
    { ...hidden, name: "git", label, icon: "G", status, priority: 30 },
    {
      ...hidden,
      name: "project",
      label: checkout ?? "(no-project)",
      icon: "P",
      status: checkout ? "ok" : "none",
      priority: 50,
    },
  ];
}
