import { ownValue } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import { knownSecrets } from "../redact/known.ts";
import { Masker } from "../redact/masker.ts";
import { looksSecret, REDACTED } from "../redact/secrets.ts";
import type { Variable } from "./rules.ts";

/** A variable's value as it may be shown. */
export type Mask = (name: string, value: string) => string;

export const maskEverything: Mask = (_name, value) => value && REDACTED;

/** Hides secrets, also where one was expanded into another variable or has been overridden. */
export function secretMask(runtime: Runtime, variables: Variable[]): Mask {
  const secrecy = Object.fromEntries(variables.map(({ name, secret }) => [name, secret]));
  const { mask } = new Masker(knownSecrets(runtime, {
    declared: variables.filter((it) => it.secret).map((it) => [it.name, it.default ?? ""]),
    except: variables.filter((it) => !it.secret).map((it) => it.name),
  }));
  return (name, value) =>
    (ownValue(secrecy, name) ?? looksSecret(name)) ? maskEverything(name, value) : mask(value);
}
