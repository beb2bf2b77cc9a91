// A collector's `check` object, read by the options that the kinds declare.
import * as v from "valibot";
import type { CheckConfig } from "../../../runtime/config/collector-schema.ts";
import { quantity, section, setting, text } from "../../../runtime/config/values.ts";
import { UserError } from "../../../runtime/errors.ts";
import { listInWords } from "../../../runtime/text/words.ts";
import type { Check, CheckKind, CheckOption } from "./kind.ts";
import * as kinds from "./registry.ts";

export const CHECK_KINDS: Record<string, CheckKind> = { ...kinds };

/** The options of all kinds, by key. */
export const CHECK_OPTIONS: Record<string, CheckOption> = Object.fromEntries(
  Object.values(CHECK_KINDS).flatMap(({ options }) => Object.entries(options)),
);

export function checkSchema() {
  const entries = Object.entries(CHECK_OPTIONS).map(([key, { type, help }]) => {
    return [key, setting(type === "number" ? quantity : text, `${help}.`)];
  });
  return section(Object.fromEntries(entries) as v.ObjectEntries);
}

export function assertCheckTypes(settings: CheckConfig): void {
  const [issue] = v.safeParse(checkSchema(), settings).issues ?? [];
  if (issue) {
    throw new UserError(
      `"check.${v.getDotPath(issue)}" must be ${issue.message}, not ${issue.received}.`,
    );
  }
}

/** Throws a `UserError` unless the settings describe exactly one valid check. */
export function parseCheck(settings: CheckConfig): Check {
  assertCheckTypes(settings);
  const names = Object.keys(CHECK_KINDS);
  const [name, ...others] = names.filter((key) => settings[key]);
  if (!name || others.length > 0) {
    throw new UserError(
      `A check needs exactly one of ${listInWords(names.map((key) => `"${key}"`))}.`,
    );
  }
  const { options, create } = CHECK_KINDS[name];
  const values = Object.entries(options)
    .filter(([key]) => settings[key] !== undefined && settings[key] !== null)
    .map(([key, { type }]) => [key, type === "number" ? Number(settings[key]) : settings[key]]);
  return create(String(settings[name]), Object.fromEntries(values));
}
