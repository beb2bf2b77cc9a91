import type { Collector } from "../../core/collectors/definitions.ts";
import { CHECK_KINDS, CHECK_OPTIONS } from "../../core/collectors/mod.ts";
import { UserError } from "../../runtime/errors.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { resolveNamedPath } from "../../runtime/layers/named-paths.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printJson, printLine } from "../frame/output.ts";
import { outputFlag } from "../frame/report.ts";

const DEFAULT_INTERVAL_SECONDS = 60;

const flagFor = (key: string) => key.replaceAll("_", "-");

const CHECK_FLAGS = Object.fromEntries(
  Object.entries(CHECK_OPTIONS).map(([key, { help, value }]) => [flagFor(key), { help, value }]),
);

const FLAGS = {
  command: { help: "Run this shell text", value: "TEXT" },
  ...CHECK_FLAGS,
  interval: { help: "Seconds between runs; 60 by default", value: "SECONDS" },
  cron: { help: "Run at these times, not at an interval", value: "FIELDS" },
  timeout: { help: "Seconds before a run is killed; 30 by default", value: "SECONDS" },
  cwd: { help: "The folder to run in: a path, an alias or home", value: "FOLDER" },
  icon: { help: "Show its state in the prompt and the top bar, with this icon", value: "ICON" },
  label: { help: "Show its state there, with this label", value: "TEXT" },
  "on-change": { help: "Run this shell text when its state flips", value: "TEXT" },
} as const;

type Choices = Record<string, string | undefined>;

function amount(choices: Choices, flag: keyof Choices): number | undefined {
  const text = choices[flag];
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new UserError(`--${flag} must be a number above 0, not "${text}".`);
}

function assertCoherent(choices: Choices): void {
  const sources = ["command", ...Object.keys(CHECK_KINDS).map(flagFor)];
  if (sources.filter((flag) => choices[flag]).length !== 1) {
    throw new UserError(
      `Say what to run with one of ${listInWords(sources.map((it) => `--${it}`))}.`,
    );
  }
  if (choices.cron !== undefined && choices.interval) {
    throw new UserError("Use --interval or --cron, not both.");
  }
  for (const { options } of Object.values(CHECK_KINDS)) {
    const [main, ...details] = Object.keys(options).map(flagFor);
    const stray = details.find((flag) => choices[flag] && !choices[main]);
    if (stray) throw new UserError(`--${stray} needs --${main}.`);
  }
}

function checkFrom(runtime: Runtime, choices: Choices): Collector["check"] {
  const entries = Object.entries(CHECK_OPTIONS).map(([key, { type }]) => {
    const text = choices[flagFor(key)];
    if (type === "number") return [key, amount(choices, flagFor(key))];
    return [key, type === "path" && text ? userPath(runtime, text) : text];
  });
  return Object.fromEntries(entries);
}

function collectorFrom(runtime: Runtime, name: string, choices: Choices): Collector {
  assertCoherent(choices);
  const { command, cwd, cron, icon, label } = choices;
  return {
    name,
    command,
    check: command ? undefined : checkFrom(runtime, choices),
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
    const { addCollector } = await import("../../core/collectors/scheduling.ts");
    const { listIndicators } = await import("../../core/collectors/indicators.ts");
    const collector = collectorFrom(runtime, name, flags);
    const file = addCollector(runtime, collector);
    // Seeds its indicator, so that the next prompt shows it.
    listIndicators(runtime);
    if (flags.output === "json") return printJson({ file, collector });
    printLine(`Added ${name} to ${file}.\nTry it: dashboard collector run ${quoteForSh(name)}`);
  },
});
