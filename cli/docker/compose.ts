import { type ComposePlan, planCompose } from "../../core/docker/plan.ts";
import { readRequest } from "../../core/docker/request.ts";
import { dockerSettings } from "../../core/docker/settings.ts";
import { handOver } from "../../runtime/programs/hand-over.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Context } from "../frame/command.ts";
import { printable, warn } from "../frame/output.ts";
import { report } from "../frame/report.ts";
import type { Table } from "../frame/table.ts";

function planTable(plan: ComposePlan): Table {
  const lists = { services: plan.services, addons: plan.addons, modes: plan.modes };
  const rows = [
    ["folder", plan.project_root],
    ...Object.entries(lists).map(([name, values]) => [name, values.join(", ") || null]),
    ...plan.layers.flatMap(({ name, files }) => files.map((file) => [`${name} file`, file])),
    ["variables", Object.keys(plan.env).join(", ")],
    ["command", plan.command.map(quoteForSh).join(" ")],
  ];
  return { head: ["Part", "Value"], rows };
}

function warnOfUnknown(runtime: Runtime, plan: ComposePlan): void {
  const settings = dockerSettings(runtime);
  for (const kind of ["addons", "modes"] as const) {
    for (const name of plan[kind].filter((name) => !Object.hasOwn(settings[kind], name))) {
      warn(printable(`Ignoring "${name}", which is not among docker.${kind} in the config.`));
    }
  }
}

export async function compose(words: string[], { runtime, hooks }: Context) {
  const request = readRequest(words);
  const plan = await planCompose(runtime, request);
  warnOfUnknown(runtime, plan);
  if (request.dryRun) {
    const { maskerFor } = await import("../../core/redact/known.ts");
    const { maskData } = await import("../../core/redact/masker.ts");
    const shown = maskData(plan, await maskerFor({ ...runtime, env: plan.env }));
    return report(shown, undefined, () => planTable(shown));
  }
  const env = { ...hooks.env, ...plan.env };
  return await handOver({ argv: plan.command, cwd: plan.project_root, env });
}
