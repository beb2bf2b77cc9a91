// What is wrong with a collector's keys, for `status`, `collector why` and the commands that edit.
import { collectorSchema } from "../../runtime/config/collector-schema.ts";
import { errorText } from "../../runtime/errors.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import { listInWords } from "../../runtime/text/words.ts";
import { CHECK_KINDS, kindsOf, parseCheck } from "../checks/settings.ts";
import type { Collector } from "./definitions.ts";
import { isFedFromOutside, modeOf } from "./settings.ts";
import { loopProblem } from "./timetable.ts";

const OWN_KEYS = [...Object.keys(collectorSchema.entries), "skill", "config_problem"];
/** Shorter keys are near to too many others. */
const MIN_TYPO_LENGTH = 5;

/** Why the collector cannot work as it is written; null if it can. */
export function configProblem(collector: Collector): string | null {
  if (isFedFromOutside(collector) && !collector.config_problem) return null;
  const problem = loopProblem(collector);
  if (problem || modeOf(collector) !== "check") return problem;
  try {
    parseCheck(collector.check!);
    return null;
  } catch (error) {
    return `Cannot run collector "${collector.name}": ${errorText(error)}`;
  }
}

function unknownKeys(object: object, known: string[]): string[] {
  return Object.entries(object)
    .filter(([key, value]) => !known.includes(key) && value !== null && value !== undefined)
    .map(([key]) => key);
}

/**
 * Keys that have no effect, and look like mistakes. The collector still runs, since users and
 * skills may keep keys of their own in it.
 */
export function keyWarnings(collector: Collector): string[] {
  const warning = (key: string, nextStep: string) =>
    `Collector "${collector.name}" has the unknown key "${key}". ${nextStep}`;
  const typos = unknownKeys(collector, OWN_KEYS).flatMap((key) => {
    const [meant] = key.length >= MIN_TYPO_LENGTH ? nearestNames(key, OWN_KEYS) : [];
    return meant && key !== "comment" ? warning(key, `Did you mean "${meant}"?`) : [];
  });
  const [kind] = kindsOf(collector.check ?? {});
  if (!kind) return typos;
  const options = Object.keys(CHECK_KINDS[kind].options);
  const inCheck = unknownKeys(collector.check!, options).map((key) => {
    if (OWN_KEYS.includes(key)) return warning(`check.${key}`, 'Move it out of "check".');
    const [meant] = nearestNames(key, options);
    const nextStep = meant ? `Did you mean "${meant}"?` : `It takes ${listInWords(options)}.`;
    return warning(`check.${key}`, nextStep);
  });
  return [...typos, ...inCheck];
}
