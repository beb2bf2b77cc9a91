// What the form sends, as the choices that the flags of `collector add` and `set` would give.
import * as v from "valibot";
import type { Collector } from "../../core/collectors/definitions.ts";
import {
  type Choices,
  choicesOf,
  DEFAULT_INTERVAL_SECONDS,
  SCHEDULE_FLAGS,
} from "../../core/collectors/manage/choices.ts";
import {
  COMMON_FIELDS,
  type Field,
  sourceOf,
  SOURCES,
} from "../../core/collectors/manage/fields.ts";
import { attempt, UserError } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import type { Parameters } from "../request/parameters.ts";

/** Kinds of check can share a flag, so each source's inputs have names of their own. */
export function inputName({ flag }: Field, source?: string): string {
  return source ? `${source}.${flag}` : flag;
}

export function asLabel({ label }: Field): string {
  return `"${label}"`;
}

function fieldsOf(source: string | undefined): Field[] {
  return ownValue(SOURCES, source ?? "")?.fields ?? [];
}

function inputsOf(source: string | undefined): [string, Field][] {
  return [
    ...fieldsOf(source).map((field): [string, Field] => [inputName(field, source), field]),
    ...Object.values(COMMON_FIELDS).flat().map((field): [string, Field] => [field.flag, field]),
  ];
}

/** The inputs that show a collector. `shown` remembers them, to tell later what was changed. */
export function parametersFor(collector: Collector): Parameters {
  const source = sourceOf(collector) ?? "";
  const texts = choicesOf(collector);
  const inputs = inputsOf(source).map(([name, { flag }]) => [name, texts[flag]]);
  const shown = { source, ...Object.fromEntries(inputs) };
  return { ...shown, name: collector.name, shown: JSON.stringify(shown) };
}

function shownIn({ shown = "{}" }: Parameters): Parameters {
  try {
    return v.parse(v.record(v.string(), v.string()), JSON.parse(shown));
  } catch {
    throw new UserError("The form is damaged.", "Load it again.");
  }
}

/** A browser sends every line end as CRLF. */
function typed(parameters: Parameters, name: string): string {
  return (parameters[name] ?? "").replace(/\r\n?/g, "\n");
}

function hasSchedule(parameters: Parameters): boolean {
  return SCHEDULE_FLAGS.some((flag) => typed(parameters, flag).trim());
}

/** It came to the form with work and no schedule, and an empty Interval leaves it so. */
export function wasRunByHand(parameters: Parameters): boolean {
  const shown = attempt(() => shownIn(parameters)) ?? {};
  return Boolean(shown.source) && !hasSchedule(shown);
}

/** Only what was changed in the form, so that an edit made elsewhere meanwhile stays. */
export function choicesIn(parameters: Parameters): Choices {
  const shown = shownIn(parameters);
  const { source } = parameters;
  const [main] = fieldsOf(source);
  if (main && typed(parameters, inputName(main, source)).trim() === "") {
    throw new UserError(`${asLabel(main)} is empty.`, "Say what the collector should run.");
  }
  const dropped = source === shown.source ? [] : fieldsOf(shown.source);
  const changed = inputsOf(source).filter(([name]) =>
    typed(parameters, name) !== typed(shown, name)
  );
  const needsInterval = main && !hasSchedule(parameters) && !wasRunByHand(parameters);
  return Object.fromEntries([
    ...dropped.map(({ flag }) => [flag, ""]),
    ...changed.map(([name, { flag }]) => [flag, typed(parameters, name).trim()]),
    ...needsInterval ? [["interval", String(DEFAULT_INTERVAL_SECONDS)]] : [],
  ]);
}
