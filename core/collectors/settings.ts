// What a collector's keys mean for running it, with their defaults.
import { UserError } from "../../runtime/errors.ts";
import { isOn } from "../../runtime/json.ts";
import { type Language, languageNamed } from "../../runtime/programs/languages.ts";
import type { Env } from "../../runtime/types.ts";
import { type Collector, HOUSEKEEPER } from "./definitions.ts";

export type Mode = "command" | "code" | "check" | "housekeeper";

const DEFAULT_TIMEOUT_SECONDS = 30;
const DEFAULT_INTERVAL_SECONDS = 30;
const DEFAULT_OVERLAP = 2;
const SELF_CALL_FLOOR_SECONDS = 30;
const CALLS_DASHBOARD = /^\s*(?:\S*\/)?(?:dashboard|d2)(?:\s|$)/;

export function misconfigured({ name }: Collector, problem: string, nextStep: string): UserError {
  return new UserError(`Cannot run collector "${name}": ${problem}.`, nextStep);
}

export function modeOf(collector: Collector): Mode {
  if (collector.command) return "command";
  if (collector.code) return "code";
  if (collector.check) return "check";
  if (collector.name === HOUSEKEEPER) return "housekeeper";
  const nextStep = 'Give it a "command", "code" or "check" in config.json.';
  throw misconfigured(collector, "it has nothing to run", nextStep);
}

export function langOf(collector: Collector): Language {
  const language = languageNamed(collector.lang);
  if (language) return language;
  throw misconfigured(collector, `"lang" is "${collector.lang}"`, 'Use "ts" or "perl".');
}

export function timeoutMsOf({ timeout, timeout_ms }: Collector): number {
  return Number(timeout_ms) || (Number(timeout) || DEFAULT_TIMEOUT_SECONDS) * 1000;
}

function floorSeconds({ command, allow_fast_poll }: Collector, env: Env): number {
  if (!CALLS_DASHBOARD.test(command ?? "") || isOn(allow_fast_poll)) return 0;
  const chosen = parseFloat(env.DEVELOPER_DASHBOARD_MIN_DASHBOARD_COMMAND_INTERVAL_SECONDS);
  return chosen >= 0 ? chosen : SELF_CALL_FLOOR_SECONDS;
}

export function intervalMsOf(collector: Collector, env: Env): number {
  const asked = Number(collector.interval) || DEFAULT_INTERVAL_SECONDS;
  return Math.max(asked, floorSeconds(collector, env)) * 1000;
}

/** How many of its runs may be active at once. */
export function overlapOf(collector: Collector): number {
  const mode = collector.mode || "singleton";
  if (mode === "singleton") return 1;
  if (mode !== "multiple") {
    throw misconfigured(collector, `"mode" is "${mode}"`, 'Use "singleton" or "multiple".');
  }
  const overlap = Number(collector.multiple ?? DEFAULT_OVERLAP);
  if (Number.isInteger(overlap) && overlap > 0) return overlap;
  throw misconfigured(collector, `"multiple" is ${overlap}`, "Use a whole number, 1 or more.");
}
