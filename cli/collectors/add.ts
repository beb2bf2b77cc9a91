import type { Collector } from "../../core/collectors/definitions.ts";
import { UserError } from "../../runtime/errors.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { resolveNamedPath } from "../../runtime/layers/named-paths.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printJson, printLine } from "../frame/output.ts";
import { outputFlag } from "../frame/report.ts";

const DEFAULT_INTERVAL_SECONDS = 60;

const FLAGS = {
  command: { help: "Run this shell text", value: "TEXT" },
  http: { help: "Check that this address answers", value: "URL" },
  tcp: { help: "Check that this port accepts a connection", value: "HOST:PORT" },
  disk: { help: "Check that this path's file system has room", value: "PATH" },
  "min-free-percent": { help: "The least room that --disk passes; 10 by default", value: "N" },
  interval: { help: "Seconds between runs; 60 by default", value: "SECONDS" },
  cron: { help: "Run at these times, not at an interval", value: "FIELDS" },
  timeout: { help: "Seconds before a run is killed; 30 by default", value: "SECONDS" },
  cwd: { help: "The folder to run in: a path, an alias or home", value: "FOLDER" },
  icon: { help: "Show its state in the prompt and the top bar, with this icon", value: "ICON" },
  label: { help: "Show its state there, with this label", value: "TEXT" },
  "on-change": { help: "Run this shell text when its state flips", value: "TEXT" },
} as const;

type Choices = Record<keyof typeof FLAGS, string | undefined>;

function amount(choices: Choices, flag: keyof Choices): number | undefined {
  const text = choices[flag];
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new UserError(`--${flag} must be a number above 0, not "${text}".`);
}

function assertCoherent(choices: Choices): void {
  const { command, http, tcp, disk, cron, interval } = choices;
  if ([command, http, tcp, disk].filter(Boolean).length !== 1) {
    throw new UserError("Say what to run with one of --command, --http, --tcp and --disk.");
  }
  if (cron !== undefined && interval) throw new UserError("Use --interval or --cron, not both.");
  if (choices["min-free-percent"] && !disk) throw new UserError("--min-free-percent needs --disk.");
}

function collectorFrom(runtime: Runtime, name: string, choices: Choices): Collector {
  assertCoherent(choices);
  const { command, http, tcp, cwd, cron, icon, label } = choices;
  // The service may run in another folder, where a relative path would mean something else.
  const disk = choices.disk && userPath(runtime, choices.disk);
  const min_free_percent = amount(choices, "min-free-percent");
  return {
    name,
    command,
    check: command ? undefined : { http, tcp, disk, min_free_percent },
    cwd: cwd && (resolveNamedPath(runtime, cwd) ? cwd : userPath(runtime, cwd)),
    interval: cron === undefined
      ? amount(choices, "interval") ?? DEFAULT_INTERVAL_SECONDS
      : undefined,
    cron,
    timeout: amount(choices, "timeout"),
    on_change: choices["on-change"],
    indicator: icon || label ? { icon, label } : undefined,
  };
}

export const add = command({
  summary: "Add a collector to the config",
  description: "A running service starts it within a second.",
  args: { name: { help: "Its name" } },
  flags: { ...FLAGS, output: outputFlag },
  examples: [
    "dashboard collector add site --http http://localhost:3000/health --icon 🌐",
    "dashboard collector add vpn --command 'ip link show tun0' --interval 10 --icon 🔑",
    "dashboard collector add disk --disk / --min-free-percent 15 --icon 💾",
  ],
  needs: ["write"],
  async run({ args: { name }, flags }, { runtime }) {
    const { addCollector } = await import("../../core/collectors/add.ts");
    const { listIndicators } = await import("../../core/collectors/indicators.ts");
    const collector = collectorFrom(runtime, name, flags);
    const file = addCollector(runtime, collector);
    // Seeds its indicator, so that the next prompt shows it.
    listIndicators(runtime);
    if (flags.output === "json") return printJson({ file, collector });
    printLine(`Added ${name} to ${file}.\nTry it: dashboard collector run ${quoteForSh(name)}`);
  },
});
