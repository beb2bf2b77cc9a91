// A collector's log: one entry a run, and the rules by which old ones go.
import { UserError } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { DAY_MS } from "../../runtime/text/durations.ts";
import type { Log } from "../logs/stamps.ts";
import type { Collector } from "./definitions.ts";
import type { Outcome } from "../checks/run.ts";

/** It leaves room for a month's history within 1 MB. */
const MAX_LOG_BYTES = 512 << 10;
/** With rules of its own, the size is only a guard against filling the disk. */
const MAX_RULED_LOG_BYTES = 64 << 20;
const SECTION_CHARACTERS = 1 << 16;
const ENTRY_START = /(?<=\n\n)(?==== collector .* \| @ \S+ \| exit=)/;

const UNIT_MS = {
  minute: 60_000,
  hour: 3_600_000,
  day: DAY_MS,
  week: 7 * DAY_MS,
  month: 30 * DAY_MS,
};

/** `folder` is the collector's own. */
export function collectorLog(folder: string, name: string, hasRules = false): Log {
  return {
    name,
    file: join(folder, "log"),
    maxBytes: hasRules ? MAX_RULED_LOG_BYTES : MAX_LOG_BYTES,
  };
}

function section(title: string, text: string): string {
  if (text === "") return "";
  const kept = text.length > SECTION_CHARACTERS
    ? `${text.slice(0, SECTION_CHARACTERS)}\n[the rest is not logged]`
    : text;
  return `[${title}]\n${kept}${kept.endsWith("\n") ? "" : "\n"}`;
}

export function formatEntry(name: string, time: string, outcome: Outcome): string {
  const ending = `exit=${outcome.code}${outcome.timedOut ? " | timed_out=1" : ""}`;
  const sections = section("stdout", outcome.stdout) + section("stderr", outcome.stderr);
  return `=== collector ${name} | @ ${time} | ${ending} ===\n${sections}\n`;
}

export interface Rotation {
  maxAgeMs?: number;
  lines?: number;
}

export function hasRotation({ rotation, rotations }: Collector): boolean {
  return Object.keys({ ...rotations, ...rotation }).length > 0;
}

export function rotationOf(collector: Collector): Rotation {
  const rotation: Rotation = {};
  for (const [key, amount] of Object.entries({ ...collector.rotations, ...collector.rotation })) {
    const unit = key.replace(/s$/, "");
    const unitMs = ownValue<number>(UNIT_MS, unit);
    if (unit === "line") rotation.lines = Number(amount);
    else if (unitMs) rotation.maxAgeMs = (rotation.maxAgeMs ?? 0) + Number(amount) * unitMs;
    else {
      throw new UserError(
        `Cannot rotate the log of "${collector.name}": "${key}" is no rotation rule.`,
        "Use lines, minutes, hours, days, weeks or months.",
      );
    }
  }
  return rotation;
}

function timeOf(entry: string): number {
  return Date.parse(/ \| @ (\S+) \| exit=/.exec(entry)?.[1] ?? "");
}

/** The whole entries that are young enough and lie within the last lines. */
export function rotateLog(log: string, { maxAgeMs, lines = Infinity }: Rotation, now: number) {
  const isYoung = (entry: string) => maxAgeMs === undefined || now - timeOf(entry) < maxAgeMs;
  let room = lines;
  const fits = (entry: string) => (room -= entry.split("\n").length - 1) >= 0;
  return log.split(ENTRY_START).filter(isYoung).reverse().filter(fits).reverse().join("");
}
