// Arguments that several of the service's commands share.
import { collectorNames } from "../../core/collectors/definitions.ts";
import { UserError } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { processNames } from "../processes/names.ts";
import type { Target } from "./lifecycle.ts";

export const targetArguments = {
  part: { help: "Only this part", optional: true, choices: ["web", "collector", "process"] },
  name: {
    help: "Only this collector or process",
    optional: true,
    complete(runtime: Runtime, [part]: string[]) {
      if (part === "process") return processNames(runtime);
      return part === "collector" ? collectorNames(runtime) : [];
    },
  },
} as const;

export function targetOf({ part, name }: { part?: "web" | "collector"; name?: string }): Target {
  if (part === "web" && name !== undefined) {
    throw new UserError(
      `Unexpected argument "${name}".`,
      "Only a collector or a process has a name.",
    );
  }
  return { scope: part ?? "all", name };
}

export const tailFlags = {
  lines: { help: "Only the last N lines", value: "N", integer: true, aliases: ["-n"] },
  follow: { help: "Keep printing what is added", aliases: ["-f"] },
  since: { help: "Only from then on: 10m, 14:30 or 2031-04-05", value: "TIME" },
  grep: { help: "Only what matches; case counts if it has a capital", value: "PATTERN" },
  errors: { help: "Only errors, each whole and once, with a count" },
  output: {
    help: "json prints one object a line",
    value: "FORMAT",
    choices: ["text", "json"],
    aliases: ["-o"],
  },
} as const;
