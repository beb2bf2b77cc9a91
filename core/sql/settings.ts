// What a profile's file holds.
import * as v from "valibot";
import { UserError } from "../../runtime/errors.ts";
import type { JsonObject } from "../../runtime/json.ts";
import { DRIVERS, TLS_MODES } from "./types.ts";

// Each message is our own, because the library's would quote the value, which may be a password.
const text = v.optional(v.string("must be text, in quotes"));

function wholeNumber(least: number, most: number) {
  const message = `must be a whole number from ${least} to ${most}`;
  const inRange = (value: number) => Number.isInteger(value) && value >= least && value <= most;
  return v.optional(v.pipe(v.number(message), v.check(inRange, message)));
}

const SETTINGS = v.strictObject({
  driver: v.picklist(DRIVERS, `must be one of ${DRIVERS.join(", ")}`),
  file: text,
  host: text,
  port: wholeNumber(1, 65_535),
  database: text,
  user: text,
  password: text,
  tls: v.optional(v.picklist(TLS_MODES, `must be one of ${TLS_MODES.join(", ")}`)),
  ca_file: text,
  read_only: v.optional(v.boolean("must be true or false")),
  timeout: wholeNumber(0, 86_400),
}, ({ expected }) => expected === "never" ? "is not a setting" : "is missing");

export type Settings = v.InferOutput<typeof SETTINGS>;

export const SETTING_NAMES = Object.keys(SETTINGS.entries) as (keyof Settings)[];

/** `source` names the settings in an error. */
export function checkSettings(value: JsonObject, source: string): Settings {
  const problem = (key: unknown, message: string) =>
    new UserError(
      `Cannot use ${source}: "${key}" ${message}.`,
      message === "is not a setting" ? `The settings are ${SETTING_NAMES.join(", ")}.` : undefined,
    );
  const parsed = v.safeParse(SETTINGS, value);
  if (!parsed.success) throw problem(parsed.issues[0].path?.[0].key, parsed.issues[0].message);
  const needed = parsed.output.driver === "sqlite" ? "file" : "host";
  if (!parsed.output[needed]) throw problem(needed, "is missing");
  return parsed.output;
}

/** The variable that a password such as `${DB_PASSWORD}` is read from. */
export function passwordVariable({ password }: Settings): string | null {
  return /^\$\{([A-Za-z_]\w*)\}$/.exec(password ?? "")?.[1] ?? null;
}

export function holdsPassword(settings: Settings): boolean {
  return Boolean(settings.password) && passwordVariable(settings) === null;
}
