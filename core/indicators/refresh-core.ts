import { findCheckout } from "../../runtime/git/checkout.ts";
import { gitOutput } from "../../runtime/git/command.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { dockerIndicator } from "./docker.ts";
import type { Indicator } from "./record.ts";

async function gitStatus(runtime: Runtime, checkout: string | null): Promise<string> {
  const args = ["status", "--porcelain", "--untracked-files=no", "--ignore-submodules=dirty"];
  const output = checkout && await gitOutput(checkout, args, runtime.env);
  if (output === null) return "none";
  return output ? "dirty" : "clean";
}

/** The docker, project and git indicators for a folder. */
export async function coreIndicators(runtime: Runtime, folder: string): Promise<Indicator[]> {
  const checkout = findCheckout(folder);
  const status = await gitStatus(runtime, checkout);
  const docker = await dockerIndicator(runtime, 0);
  const hidden = { prompt_visible: 0, updated_at: epochSeconds() } as const;
  const label = status === "dirty" ? "Git*" : "Git";
  return [
    ...docker ? [docker] : [],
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
